export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Measures each contender in each round, and turns the order round every time. Gives the runs by contender. */
export async function alternate(contenders, rounds, measure) {
  const runs = Object.fromEntries(contenders.map((contender) => [contender, []]));
  for (let round = 0; round < rounds; round++) {
    for (const contender of round % 2 ? contenders.toReversed() : contenders)
      runs[contender].push(await measure(contender));
  }
  return runs;
}

/** The median, with the least and the most. */
export function spread(values, format) {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map(format);
  return `${middle} (${least} to ${most})`;
}

export function tableRow(cells) {
  return `| ${cells.join(' | ')} |`;
}

export function tableHead(cells) {
  return `${tableRow(cells)}\n${tableRow(cells.map(() => '---'))}`;
}
