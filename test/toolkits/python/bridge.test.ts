import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { InvalidArgumentError, InvalidStateError } from 'async-gui';
import { kw, PythonError, WxEngine } from 'async-gui/wx';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { folderWith, node, project } from '../../support/project.js';
import { works } from '../../support/window.js';

const SAMPLES = new URL('samples.py', import.meta.url);

function thrownBy(act) {
  try {
    act();
  } catch (error) {
    return error;
  }
}

describe.skipIf(!works('wx'))('the Python bridge', () => {
  const engine = works('wx') && new WxEngine();
  const python = engine?.python;
  const [samples, builtins] = [SAMPLES, 'builtins'].map((name) => python?.import(name));
  afterAll(() => engine.close());

  describe('values', () => {
    test.each([
      [undefined, 'None'],
      [true, 'True'],
      [3, '3'],
      [1.5, '1.5'],
      [-0, '-0.0'],
      [2 ** 60, '1.152921504606847e+18'],
      [-Infinity, '-inf'],
      [-(2n ** 70n), '-1180591620717411303424'],
      [new Uint8Array([0, 1, 255]).subarray(1), "b'\\x01\\xff'"],
      [[1, 'a'], "[1, 'a']"],
      [Object.freeze([1]), '(1,)'],
      [{ object: 1 }, "{'object': 1}"],
      [new Map([[1, 2]]), '{1: 2}'],
      [new URL('file:///a%20b'), "'/a b'"],
    ])('%o is %s', (value, expected) => expect(builtins.repr(value)).toBe(expected));

    test('any plain value comes back equal', () => {
      const text = fc.oneof(
        fc.string({ unit: 'binary' }),
        fc.constantFrom('\0', '\ud800', '__proto__', 'function'),
      );
      const huge = fc.bigInt().filter((n) => n > 2n ** 53n || n < -(2n ** 53n));
      const leaves = [text, fc.double(), fc.integer(), fc.boolean(), fc.constant(null), huge];
      const values = fc.anything({ key: text, values: [...leaves, fc.uint8Array().map(Buffer.from)] });
      fc.assert(
        fc.property(values, (value) => void expect(samples.same(value)).toEqual(value)),
        { seed: 1, numRuns: 500 },
      );
    });

    test('text stays text, however long', () => {
      for (const text of ["'); import os; os._exit(3) #", '"""\n{0} %s \\', '日本語😀'.repeat(1e6)])
        expect(samples.same(text) === text).toBe(true);
    });

    test.for([
      [new Date(0), /1970.*cannot be passed to Python/],
      [[Symbol('s')], /Symbol\(s\) cannot be passed/],
      [function* () {}, /engine\.async/],
      [[kw({})], /last argument/],
    ])('%o is refused', ([value, message]) => {
      expect(() => samples.same(value)).toThrow(InvalidArgumentError);
      expect(() => samples.same(value)).toThrow(message);
    });

    test('an array inside itself is refused', () => {
      const list = [];
      list.push(list);
      expect(() => samples.same(list)).toThrow('contains itself');
    });

    test('a named tuple, and a list inside itself, stay in Python', () => {
      expect(python.import('sys').version_info.major).toBe(3);
      expect(String(samples.holds_itself()[1])).toBe('[1, [...]]');
    });
  });

  describe('objects', () => {
    test('are called with positional and keyword arguments', () => {
      expect(samples.describe(1, { a: 2 }, kw({ b: 3 }))).toBe("((1, {'a': 2}), {'b': 3})");
      expect(() => samples.fail({ b: 3 })).toThrow('wrap it in kw()');
    });

    test('have attributes, and one that is missing is an error', () => {
      const box = new (python.import('types').SimpleNamespace)(kw({ a: 1 }));
      box.b = [box.a];
      delete box.a;
      expect([inspect(box), 'a' in box, 'b' in box]).toEqual(['namespace(b=[1])', false, true]);
      expect(() => box.typo).toThrow(/AttributeError.*typo/);
    });

    test('keep their identity, and can be looped over, indexed, awaited and tested for their class', async () => {
      const { deque } = python.import('collections');
      const queue = deque([1, null]);
      samples.call(queue.append, 3);
      expect([[...queue], queue[2], queue instanceof deque, samples instanceof deque]).toEqual([
        [1, null, 3],
        3,
        true,
        false,
      ]);
      expect(samples.same(queue) === queue && (await queue) === queue).toBe(true);
    });

    test('a method that was read before it was replaced stays the old one', () => {
      const tally = python.import('collections').UserList([1]);
      const { count } = tally;
      tally.count = (item) => count(item) + 1;
      expect(tally.count(1)).toBe(2);
    });

    test('a class can have JavaScript methods', () => {
      const Twice = builtins.type('Twice', Object.freeze([]), {
        of: (self, n) => n * self.factor,
        factor: 2,
      });
      expect(Twice().of(4)).toBe(8);
    });

    test('slips with classes and paths name the fix', () => {
      expect(() => builtins.type('A', [], {})).toThrow('Object.freeze');
      expect(() => class extends samples.Counted {}).toThrow('type(name, bases, methods)');
      expect(() => python.import('./views.py')).toThrow('new URL');
    });

    test('release() frees one at once, and its use then throws', () => {
      const [before, object] = [samples.Counted.alive, samples.Counted()];
      python.release(object);
      python.release(object);
      expect(samples.Counted.alive).toBe(before);
      expect(() => object.alive).toThrow(InvalidStateError);
      expect(() => python.release({})).toThrow(InvalidArgumentError);
    });

    test('a file imports its neighbours, and one that another module hides is refused', () => {
      const folder = folderWith(
        { 'first.py': 'from second import x', 'second.py': 'x = 1', 'json.py': '' },
        'a "b" é',
      );
      const load = (name) => python.import(pathToFileURL(join(folder, name)));
      expect(load('first.py').x).toBe(1);
      expect(() => load('json.py')).toThrow('Rename the file');
      expect(() => load('none.py')).toThrow('FileNotFoundError');
    });

    test("extension modules work beside Node's own OpenSSL and zlib", () => {
      const [hashlib, zlib, ssl] = ['hashlib', 'zlib', 'ssl'].map((name) => python.import(name));
      expect(hashlib.sha256(Buffer.from('')).hexdigest()).toMatch(/^e3b0c442/);
      expect(String(zlib.decompress(zlib.compress(Buffer.from('abc'))))).toBe('abc');
      expect(ssl.create_default_context().check_hostname).toBe(true);
    });
  });

  describe('callbacks', () => {
    test('run inside the call, with keywords as a last object, and keep their identity', () => {
      const list = (...args) => args;
      expect(samples.call(list, 1, kw({ a: 2 }))).toEqual([1, { a: 2 }]);
      expect([samples.same(list), python.import('operator').is_(list, list)]).toEqual([list, true]);
    });

    test("a handler's job is None", () => {
      expect(samples.call(engine.async(function* () {}))).toBeNull();
    });

    test('a result that Python cannot take is its own error', () => {
      expect(() => samples.call(() => new Map([[[1], 2]]))).toThrow('unhashable');
    });

    test('from another thread they are refused, and do not hang', () => {
      expect(samples.catch_in_thread(() => {})).toMatch(/RuntimeError.*CallAfter/);
    });

    test('endless recursion is an error, and the bridge goes on', () => {
      const again = () => samples.call(again);
      expect(again).toThrow(/recursion|stack|nested/i);
      expect(samples.call(() => samples.same(1))).toBe(1);
    });
  });

  describe('errors', () => {
    test('an exception is a PythonError with its traceback', () => {
      const error = thrownBy(samples.fail);
      expect(error).toBeInstanceOf(PythonError);
      expect(error).toMatchObject({
        code: 'ERR_PYTHON',
        type: 'ValueError',
        message: 'ValueError: out of range',
      });
      expect(error.traceback).toMatch(/^Traceback.*\n {2}File ".*samples\.py", line \d+, in fail/);
      expect([error.exception.args, error.stack.includes('in fail')]).toEqual([['out of range'], true]);
    });

    test('each side gets its own error back through the other', () => {
      const mine = new RangeError('mine');
      const raise = () => {
        throw mine;
      };
      expect(thrownBy(() => samples.call(raise))).toBe(mine);
      expect(samples.catch(raise)).toBe('JavaScriptError: RangeError: mine');
      expect(samples.catch(() => samples.fail())).toBe('ValueError: out of range');
    });

    test('sys.exit() does not end Node', () => {
      expect(() => python.import('sys').exit(3)).toThrow('SystemExit: 3');
    });
  });

  test.each([
    ['between calls', (wait) => wait()],
    ['during a callback', (wait) => samples.call(wait)],
  ])("Python's threads run %s", (_, around) => {
    const path = join(folderWith(), 'written');
    samples.write_soon(path);
    around(() => {
      for (const until = Date.now() + 20_000; !existsSync(path) && Date.now() < until;);
    });
    expect(existsSync(path)).toBe(true);
  });

  function program(body, env) {
    const source = `import { WxEngine } from 'async-gui/wx';
      const { python } = new WxEngine();
      const samples = python.import(new URL('${SAMPLES}'));
      const collect = async () => { for (let i = 0; i < 3; i++) { await new Promise((resolve) => setTimeout(resolve, 10)); gc(); } };
      ${body}`;
    return node(project({ 'main.js': source }), ['--expose-gc', '--max-semi-space-size=16', 'main.js'], env);
  }

  test('100,000 calls and callbacks leave memory flat on both sides', { timeout: 300_000 }, async () => {
    const { stdout, stderr } = await program(`
      const { call, Counted } = samples;
      async function round(count) {
        for (let i = 0; i < count; i++) {
          const padding = Array(50).fill(i);
          call((object) => [object, padding.length], Counted());
          if (i % 10 === 0) samples.catch(() => { throw new Error(String(padding)); });
          if (i % 1000 === 0) await new Promise(setImmediate);
        }
        await collect();
        python.import('gc').collect();
        await collect();
        const { heapUsed, rss } = process.memoryUsage();
        return { heapUsed, rss, blocks: python.import('sys').getallocatedblocks(), alive: samples.Counted.alive };
      }
      console.log(JSON.stringify([await round(50_000), await round(100_000)]));`);
    expect(stderr).toBe('');
    const [before, after] = JSON.parse(stdout);
    expect(after.alive).toBe(0);
    // One leaked object a call would be 100,000 blocks, or 40 MB of heap.
    expect(after.blocks - before.blocks).toBeLessThan(1000);
    expect(after.heapUsed - before.heapUsed).toBeLessThan(2e6);
    expect(after.rss - before.rss).toBeLessThan(40e6);
  });

  test('a callback lives as long as Python holds it, and no longer', async () => {
    const { stdout } = await program(`
      const weak = new WeakRef((samples.kept = () => 'called'));
      await collect();
      console.log(samples.kept());
      samples.kept = null;
      await collect();
      console.log(weak.deref());`);
    expect(stdout).toBe('called\nundefined\n');
  });

  test('with no locale, files and output are UTF-8, and atexit runs', async () => {
    const result = await program(
      `const { print, open } = python.import('builtins');
      open('é', 'w').close();
      python.import('atexit').register(python.import('sys').stdout.write, '日本');
      print(process.getBuiltinModule('fs').existsSync('é'));`,
      { LANG: undefined, LC_ALL: undefined },
    );
    expect(result).toEqual({ code: 0, stdout: 'True\n日本', stderr: '' });
  });
});
