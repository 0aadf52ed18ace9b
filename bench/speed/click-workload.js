// The first task of a program whose window has been open for a second.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { Task } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import { timed } from './watch.js';

export async function firstClick(_, { typeScript }) {
  const { increment } = await import(typeScript ? './click-work.ts' : './work.js');
  const engine = new HeadlessEngine();
  const onClick = engine.async(function* () {
    return yield* new Task(increment, 1);
  });
  void engine.run();
  await setTimeout(1000);
  const { result, ms } = await timed(onClick);
  assert.equal(result, 2);
  return { ms };
}
