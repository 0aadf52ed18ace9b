// How an event's fields get from Tk to a handler.

const NUMBERS = {
  x: 'x',
  y: 'y',
  rootX: 'X',
  rootY: 'Y',
  button: 'b',
  delta: 'D',
  state: 's',
  width: 'w',
  height: 'h',
  time: 't',
};
const STRINGS = { keysym: 'K', char: 'A', data: 'd' };
const FIELDS = Object.entries({ ...NUMBERS, ...STRINGS });

type Fields = Record<keyof typeof NUMBERS, number> & Record<keyof typeof STRINGS, string>;

/**
 * The script that passes an event to a command. Tk quotes what it puts for each %. The command may be gone,
 * if an earlier handler of the same event removed it.
 */
export function bindingScript(command: string): string {
  const words = FIELDS.map(([, letter]) => `%${letter}`).join(' ');
  return `if {[namespace which ${command}] ne "" && [${command} %W ${words}] eq "break"} break`;
}

export function readEvent<W>(widget: W, words: readonly string[]): { widget: W } & Fields {
  const fields = FIELDS.map(([name], index) => {
    const word = words[index]!;
    return [name, name in NUMBERS ? Number(word) : word === '??' ? '' : word];
  });
  return { widget, ...(Object.fromEntries(fields) as Fields) };
}
