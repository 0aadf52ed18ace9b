/** The keys that lead from the first choice to this one. Up to four are buttons, and more are a list. */
export function keysToChoose(choices, choice) {
  return Array(choices.indexOf(choice)).fill(choices.length <= 4 ? 'Tab' : 'Down');
}
