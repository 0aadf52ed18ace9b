// The functions that every contender runs.
export const increment = (x) => x + 1;

export const incrementAll = (list) => list.map(increment);

export const describe = ({ id, name }) => ({ id, label: `${name} ${id}`, even: id % 2 === 0 });

export const echo = (value) => value;

export function report(x) {
  this?.progress?.(x);
  return x + 1;
}

export function failIfOdd(x) {
  if (x % 2 === 1) throw new RangeError(`${x} is odd`);
  return x + 1;
}

export const makeRows = (length) =>
  Array.from({ length }, (_, id) => ({
    id,
    name: `row ${id}`,
    size: id * 1.5,
    folder: 'photos',
    hidden: id % 7 === 0,
  }));

export const sumIds = (rows) => rows.reduce((sum, { id }) => sum + id, 0);

/** A fixed amount of computing, so that a worker that is kept off the CPU takes longer. */
export function compute(steps) {
  let state = 1;
  for (let i = 0; i < steps; i++) state = (Math.imul(state, 1103515245) + 12345) | 0;
  return state;
}

/** Tells which worker it is, after long enough for the next task to need another. */
export function identify(ms) {
  for (const until = performance.now() + ms; performance.now() < until;);
  return `${process.pid}/${process.getBuiltinModule('node:worker_threads').threadId}`;
}

export function stamp(buffer) {
  new Uint8Array(buffer)[buffer.byteLength - 1]++;
  this?.transfer?.(buffer);
  return buffer;
}
