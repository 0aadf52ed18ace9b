// A 60 Hz animation in a real window: first alone, then with every core at work.
import assert from 'node:assert/strict';
import { availableParallelism } from 'node:os';
import { frames, sleep } from 'async-gui';
import { median } from '../support/rounds.js';
import { openWarm } from './pool-workloads.js';
import { compute } from './work.js';

const [IDLE_FRAMES, BUSY_FRAMES] = [60, 300];

/** `steps` is a millisecond of computing. Tasks of 10 ms and of 0.1 ms take turns, half a second of each. */
export async function animation(contender, { toolkit, steps }) {
  const kit = await import(`../../test/kits/${toolkit}.js`);
  const engine = kit.createEngine({ onError: 'exit' });
  const { setText } = kit.openWindow(engine, 'Benchmark');
  void engine.run();
  const pool = await openWarm(contender, { engine });
  await engine.start(sleep(500));

  const animate = engine.async(function* (count) {
    const intervals = [];
    const stream = frames();
    yield* stream.next();
    while (intervals.length < count) {
      intervals.push((yield* stream.next()).value.dt);
      setText(`${' '.repeat(intervals.length % 30)}${intervals.length}`);
    }
    return intervals;
  });
  const loads = [10, 0.1].map((ms) => {
    const input = Math.round(ms * steps);
    const inputs = Array.from({ length: (500 / ms) * availableParallelism() });
    return [inputs.fill(input), compute(input)];
  });

  const idle = median(await animate(IDLE_FRAMES));
  const busy = animate(BUSY_FRAMES);
  for (let round = 0; !busy.finished; round++) {
    const [inputs, expected] = loads[round % 2];
    await pool.unordered('compute', inputs, (result) => assert.equal(result, expected));
  }
  const onTime = busy.result.filter((interval) => interval <= 1.25 * idle).length;
  return { percent: (100 * onTime) / BUSY_FRAMES, idle, longest: Math.max(...busy.result) };
}
