import {
  animAttrs,
  fadeTransition,
  frames,
  interpolate,
  OutOfRangeError,
  sleep,
  transitions,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import kivy from '../fixtures/kivy-transitions.json' with { type: 'json' };
import { manual, reported } from '../support/engine.js';

function collect(stream, ms) {
  const engine = manual();
  const seen = [];
  const job = engine.start(stream.forEach((value) => void seen.push([engine.clock.currentTime, value])));
  engine.advance(ms);
  return { seen, job, engine };
}

describe('frames', () => {
  test('gives the time since the last and since the first, and a ratio that goes on past 1', () => {
    expect(collect(frames({ step: 10, base: 20 }), 30).seen.map(([, frame]) => frame)).toEqual([
      { dt: 10, elapsed: 10, ratio: 0.5 },
      { dt: 10, elapsed: 20, ratio: 1 },
      { dt: 10, elapsed: 30, ratio: 1.5 },
    ]);
  });

  test('with no step, gives every tick', () => {
    const engine = manual();
    const seen = [];
    engine.start(frames().forEach(({ dt }) => seen.push(dt)));
    for (const dt of [3, 0, 40]) engine.clock.tick(dt);
    expect(seen).toEqual([3, 0, 40]);
  });

  test('a body that waits gets a longer dt, and no backlog', () => {
    const engine = manual();
    const seen = [];
    engine.start(
      frames({ step: 10 }).forEach(function* ({ dt }) {
        seen.push(dt);
        yield* sleep(25);
      }),
    );
    for (let i = 0; i < 16; i++) engine.clock.tick(5);
    expect(seen).toEqual([10, 30, 30]);
  });

  test('leaves nothing on the clock once its reader stops', () => {
    const { job, engine } = collect(frames(), 50);
    job.cancel();
    expect(engine.clock.nextStop(0)).toBe(Infinity);
  });
});

describe('interpolate', () => {
  test('0 to 100 over 1000 ms in steps of 300', () => {
    const { seen, job } = collect(interpolate(0, 100, { duration: 1000, step: 300 }), 2000);
    expect([seen, job.state]).toEqual([
      [
        [0, 0],
        [300, 30],
        [600, 60],
        [900, 90],
        [1200, 100],
      ],
      'finished',
    ]);
  });

  test('arrays go item by item', () => {
    const { seen } = collect(interpolate([0, 50], [100, 100], { duration: 100, step: 30 }), 200);
    expect(seen.map(([, value]) => value)).toEqual([
      [0, 50],
      [30, 65],
      [60, 80],
      [90, 95],
      [100, 100],
    ]);
  });

  test.each([
    ['inQuad', [0, 2, 8]],
    [(p) => 1 - Math.abs(2 * p - 1), [0, 8, 0]],
  ])('takes the transition %o', (transition, expected) => {
    expect(
      collect(interpolate(0, 8, { duration: 2, step: 1, transition }), 5).seen.map(([, value]) => value),
    ).toEqual(expected);
  });

  test('ends exactly, also with no duration', () => {
    expect(
      collect(interpolate(0.1, 0.3, { duration: 0, transition: 'inSine' }), 50).seen.map(
        ([, value]) => value,
      ),
    ).toEqual([0.1, 0.3]);
  });

  test("what a transition throws or wrongly gives is the reader's error", async () => {
    for (const transition of [() => undefined, (p) => (p > 0 ? NaN : 0)]) {
      await expect(collect(interpolate(0, 1, { transition }), 50).job).rejects.toThrow('finite number');
    }
  });

  test('bad input is named', () => {
    expect(() => interpolate([0], [1, 2])).toThrow('1 and 2 items');
    for (const [start, end] of [
      [0, [1]],
      ['0', 1],
      [0, NaN],
      [[[0]], [[1]]],
    ])
      expect(() => interpolate(start, end)).toThrow('from a number to a number');
    for (const options of [{ duration: -1 }, { duration: NaN }, { step: -1 }])
      expect(() => interpolate(0, 1, options)).toThrow(OutOfRangeError);
    expect(() => interpolate(0, 1, { transition: 'in_quad' })).toThrow(
      /'in_quad'.*linear, inQuad, .*inOutBounce/,
    );
    expect(() => frames({ base: 0 })).toThrow('"base"');
  });
});

test("the named transitions are all of Kivy's, with its values", () => {
  expect(Object.keys(transitions).toSorted()).toEqual(Object.keys(kivy.values).toSorted());
  for (const [name, values] of Object.entries(kivy.values)) {
    expect([0, ...kivy.at, 1].map(transitions[name]), name).toEqual([
      0,
      ...values.map((value) => expect.closeTo(value, 9)),
      1,
    ]);
  }
});

describe.each([
  ['a plain object', (_, values) => values],
  ['a widget', (engine, values) => engine.createWidget(values)],
])('on %s', (_, make) => {
  test('animAttrs moves numbers and arrays, and leaves them where they are if cancelled', () => {
    const engine = manual();
    const target = make(engine, { x: 0, size: [200, 300] });
    const job = engine.start(animAttrs(target, { x: 100, size: [400, 400] }, { duration: 2000 }));
    engine.advance(1000);
    expect([target.x, target.size]).toEqual([50, [300, 350]]);
    engine.advance(1000);
    expect([target.x, target.size, job.state]).toEqual([100, [400, 400], 'finished']);

    const back = engine.start(animAttrs(target, { x: 0 }));
    engine.advance(250);
    back.cancel();
    engine.advance(1000);
    expect(target.x).toBe(75);
  });

  test('animations go in sequence or side by side, and a property may be called duration', () => {
    const engine = manual();
    const target = make(engine, { x: 0, duration: 0 });
    engine.start([
      (function* () {
        yield* animAttrs(target, { x: 100 }, { step: 100 });
        yield* animAttrs(target, { x: 0 });
      })(),
      animAttrs(target, { duration: 100 }, { duration: 2000 }),
    ]);
    engine.advance(1500);
    expect([target.x, target.duration]).toEqual([50, 75]);
  });

  test.each([
    [{ x: 1, y: 1 }, '"y"'],
    [{ x: 1, name: 1 }, '"name"'],
    [{ x: 1, size: [1] }, 'same length'],
    [{ x: 1, size: { a: 1 } }, '"size"'],
  ])('animAttrs to %j is refused, and changes nothing', async (values, message) => {
    const engine = manual();
    const target = make(engine, { x: 0, name: 'a', size: [0, 0] });
    const job = engine.start(animAttrs(target, values));
    engine.advance(500);
    await expect(job).rejects.toThrow(message);
    expect(target.x).toBe(0);
  });

  test('fadeTransition runs its block while the targets are out of sight', () => {
    const engine = manual();
    const targets = [make(engine, { opacity: 1 }), make(engine, { opacity: 0.5 })];
    const opacities = () => targets.map(({ opacity }) => opacity);
    const job = engine.start(fadeTransition(targets, opacities, { step: 50 }));
    const seen = [250, 250, 250, 250].map((ms) => (engine.advance(ms), opacities()));
    expect([seen, job.result]).toEqual([
      [
        [0.5, 0.25],
        [0, 0],
        [0.5, 0.25],
        [1, 0.5],
      ],
      [0, 0],
    ]);
  });

  test('and gives them their opacity back if it is cancelled or fails', async () => {
    const engine = manual();
    const [one, two] = [make(engine, { opacity: 0.8 }), make(engine, { opacity: 0.8 })];
    const [cancelled, failed] = [
      engine.start(fadeTransition(one, () => {})),
      engine.start(
        fadeTransition(two, () => {
          throw new Error('boom');
        }),
      ),
    ];
    engine.advance(600);
    cancelled.cancel();
    await expect(failed).rejects.toThrow('boom');
    expect([one.opacity, two.opacity]).toEqual([0.8, 0.8]);
  });
});

test('the end of a widget cancels its animations quietly', async () => {
  const engine = manual();
  const widget = engine.createWidget({ x: 0, opacity: 1 });
  const animate = () => [
    engine.start(animAttrs(widget, { x: 1 })),
    engine.start(fadeTransition(widget, () => {})),
  ];
  const jobs = animate();
  engine.advance(100);
  widget.destroy();
  expect([[...jobs, ...animate()].map(({ state }) => state).join(), await reported(engine)]).toEqual([
    'cancelled,cancelled,cancelled,cancelled',
    [],
  ]);
});

test('a fade that begins in the middle of another ends at the opacity from before both', () => {
  const engine = manual();
  const target = { opacity: 1 };
  for (const ms of [250, 2000]) {
    engine.start(fadeTransition(target, () => {}));
    engine.advance(ms);
  }
  expect(target.opacity).toBe(1);
});
