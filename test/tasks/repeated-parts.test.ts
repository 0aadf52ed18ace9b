// The wire format saves work on what repeats. None of that may show in the value that arrives.
import { ProcessTask, Task } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import { afterAll, describe, expect, test } from 'vitest';
import { echo } from '../fixtures/work.js';
import { range } from '../support/engine.js';
import { script } from '../support/project.js';

describe.each([Task, ProcessTask])('%o', (Kind) => {
  const engine = new HeadlessEngine({ maxThreads: 1, maxProcesses: 1 });
  const roundTrip = (value) => engine.start(new Kind(echo, value));
  afterAll(() => engine.close());

  test('a row that differs from the rows before it keeps its own keys, in their order', async () => {
    const odd = [{ a: 1 }, { a: 1, b: 2, c: 3 }, { b: 2, a: 1 }, { a: 1, c: 2 }, {}, { 0: 1, a: 1, b: 2 }];
    const rows = odd.flatMap((row) => [...range(20, (a) => ({ a, b: { a, b: 0 } })), row]);
    expect(JSON.stringify(await roundTrip(rows))).toBe(JSON.stringify(rows));
  });

  test('short strings that differ in one place stay apart', async () => {
    const words = range(12).flatMap((at) =>
      range(256, (code) =>
        String.fromCharCode(code)
          .padStart(at + 1, 'x')
          .padEnd(12, 'x'),
      ),
    );
    const all = [...words, ...words.map((word) => word.slice(0, 5)), ...words];
    expect(await roundTrip(all)).toEqual(all);
  });

  test('a Buffer still shares its block with other views, whichever comes first', async () => {
    const [first, second] = [Buffer.alloc(8, 1), Buffer.alloc(8, 2)];
    const got = await roundTrip([first, new Uint16Array(first.buffer), second.buffer, second, first]);
    expect(got[1].buffer).toBe(got[0].buffer);
    expect(got[3].buffer).toBe(got[2]);
    expect(got[4]).toBe(got[0]);
    expect([got[0], got[3]]).toEqual([first, second]);
  });

  test('each of many thousands of objects is found again', async () => {
    const buffers = range(10_000, (i) => Buffer.alloc(2, i));
    const views = range(5000, (i) => Uint16Array.of(i));
    const parts = [...buffers, ...views];
    const got = await roundTrip([...parts, ...parts, ...parts.map(({ buffer }) => buffer)]);
    const count = parts.length;
    expect(got.slice(0, count)).toEqual(parts);
    const wrong = range(count).filter(
      (i) => got[count + i] !== got[i] || got[2 * count + i] !== got[i].buffer,
    );
    expect(wrong).toEqual([]);
  });
});

test('a small Buffer over shared memory stays shared', async () => {
  const engine = new HeadlessEngine();
  const buffer = Buffer.from(new SharedArrayBuffer(4));
  await engine.start(new Task((bytes) => void bytes.fill(7), buffer));
  await engine.close();
  expect([...buffer]).toEqual([7, 7, 7, 7]);
});

test('a row does not gain a field that it only inherits', async () => {
  const { stdout } = await script(`
    import { Engine, Task } from 'async-gui';
    const rows = [...Array.from({ length: 30 }, () => ({ a: 1, extra: 2 })), { a: 1 }];
    Object.prototype.extra = 3;
    console.log(await new Engine().start(new Task((all) => JSON.stringify(all.at(-1)), rows)));`);
  expect(stdout).toBe('{"a":1}\n');
});
