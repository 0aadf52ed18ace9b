// The same generators on this library and on Effection.
import assert from 'node:assert/strict';
import { timed } from './watch.js';

async function measure(contender, count, body) {
  const library = await import(contender);
  const run = (times) => (library.start ?? library.run)(() => body(library, times));
  await run(count / 10);
  const { result, ms } = await timed(() => run(count));
  assert.equal(result, count);
  return { us: (ms * 1000) / count };
}

const nothing = () => {};

export const ready = (contender) =>
  measure(contender, 1e6, function* ({ action }, times) {
    let sum = 0;
    for (let i = 0; i < times; i++) sum += yield* action((resolve) => (resolve(1), nothing));
    return sum;
  });

export const spawnAndJoin = (contender) =>
  measure(contender, 5e4, function* ({ spawn }, times) {
    let sum = 0;
    for (let i = 0; i < times; i++) {
      // oxlint-disable-next-line require-yield
      const child = yield* spawn(function* () {
        return 1;
      });
      sum += yield* child;
    }
    return sum;
  });
