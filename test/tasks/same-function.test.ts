// The function that runs is the one that was passed, or the task is refused.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { node, project, root, script, TSX } from '../support/project.js';

const REFUSED = 'TaskImportError';

/** Gives what each of the `calls` gave in a thread, after checking that it gave the same in a process. */
const runner = `
  import { DedicatedWorker, GTask, ProcessTask, start, Task, workerModule } from 'async-gui';
  async function outcomes(calls) {
    const all = {};
    for (const [name, fn] of Object.entries(calls)) {
      const [inThread, inProcess] = await Promise.all(
        [Task, ProcessTask].map((Kind) => start(new Kind(fn, 1)).catch((error) => error.variable ?? error.name)),
      );
      all[name] = inThread === inProcess ? inThread : { inThread, inProcess };
    }
    return all;
  }`;

/** `warned` are the variables that the program must be warned of, and it must print nothing else to stderr. */
async function printedBy(running, warned = []) {
  const { stdout, stderr } = await running;
  const lines = stderr.split('\n').filter((line) => line && !line.includes('--trace-warnings'));
  expect(lines.map((line) => /CAPTURED_VALUE.* own "(\w+)"/.exec(line)?.[1] ?? line)).toEqual(warned);
  return JSON.parse(/^result (.*)/m.exec(stdout)?.[1] ?? JSON.stringify(stdout));
}

const report = (calls) => `outcomes(${calls}).then((all) => console.log('result', JSON.stringify(all)))`;

describe('an export', () => {
  const makers = `
    import { promisify } from 'node:util';
    export const times = (n) => (x) => x * n;
    export const by = (options) => (x) => x * options.factor;
    export const oneOf = (items) => { const set = new Set(); for (const item of items) set.add(item); return (x) => set.has(x); };
    export const matches = (pattern) => (x) => pattern.test(x);
    export const counter = (n) => () => ++n;
    export const format = (locale) => { const numbers = new Intl.NumberFormat(locale); return (x) => numbers.format(x / 2); };
    export const later = (fn) => promisify((x, done) => done(null, fn(x)));
    export function multiply(a, b) { return a * b; }
    export function memoize(fn) {
      const cache = new Map();
      return function (x) { if (!cache.has(x)) cache.set(x, fn.call(this, x)); return cache.get(x); };
    }
    const getOrAdd = (map, key, make) => map.get(key) ?? map.set(key, make(key)).get(key);
    export function remember(fn) { const known = new Map(); return (x) => getOrAdd(known, x, fn); }
    export function once(fn) { let done = false, value; return (x) => { if (!done) { value = fn(x); done = true; } return value; }; }
    export class Scaler {
      #factor; uses = 0;
      constructor(factor) { this.#factor = factor; }
      scale(x) { this.uses++; return x * this.#factor; }
    }
    export const using = (scaler) => (x) => scaler.scale(x);
    export function store() { let saved = 0; return { save(x) { saved = x; }, load: () => saved }; }`;
  /** How each is made at first, what that gives for 1, and how its replacement is made. */
  const kinds = {
    number: ['times(2)', 2, 'times(10)'],
    record: ['by({ factor: 2 })', 2, 'by({ factor: 10 })'],
    set: ['oneOf([])', false, 'oneOf([1])'],
    pattern: ['matches(/1/)', true, 'matches(/2/)'],
    locale: ["format('en')", '0.5', "format('de')"],
    memoized: ['memoize((x) => x * 2)', 2, 'memoize((x) => x * 10)'],
    remembered: ['remember(times(2))', 2, 'remember(times(10))'],
    lazy: ['once(times(2))', 2, 'once(times(10))'],
    instance: ['using(new Scaler(2))', 2, 'using(new Scaler(10))'],
  };
  const each = (write) =>
    Object.entries(kinds)
      .map(([name, kind]) => write(name, ...kind))
      .join('\n');
  const work = `${makers}
    import { threadId } from 'node:worker_threads';
    const loadedIn = [process.pid, threadId].join();
    const seen = new Map();
    export const cached = (x) => seen.set(x, loadedIn).get(x).length > 0;
    export const perThread = ((id) => () => typeof id)(loadedIn);
    export const kept = { ${each((name, first) => `${name}: ${first},`)} cached: (x) => cached(x) };
    export const replaced = { ${each((name, first) => `${name}: ${first},`)} };
    export const replacements = () => ({ ${each((name, _, __, second) => `${name}: ${second},`)} });
    export const counters = { next: counter(0) };
    export const storage = store();
    export let stays = (x) => x * 2;
    export let closure = times(2);
    export let sameName = (x) => x * 2; export function swap() { sameName = (x) => x * 10; closure = times(10); }
    export class Tools { static fixed(x) { return x * 2; } static scale = times(2); }`;
  const wrappers = (n) =>
    `bound = multiply.bind(null, ${n}), promisified = later(times(${n})), proxied = new Proxy(times(${n}), {}), memoized = memoize(times(${n}))`;
  const elsewhere = `import { later, memoize, multiply, times } from './work.js';
    export let ${wrappers(2)};
    export function swap() { ${wrappers(10)}; }`;
  const body = `${runner}
    import * as work from './work.js';
    import { counter, times } from './work.js';
    import * as elsewhere from './elsewhere.js';
    async function main() {
      for (const fn of [...Object.values(work.kept), work.cached]) await fn(7); // fills the caches of this thread
      Object.assign(work.replaced, work.replacements());
      work.swap();
      const wrappers = () => outcomes({ bound: elsewhere.bound, promisified: elsewhere.promisified, proxied: elsewhere.proxied, memoized: elsewhere.memoized });
      const wrapped = [await wrappers(), await (elsewhere.swap(), wrappers())];
      work.counters.next = counter(100);
      work.Tools.scale = times(10);
      const { cached, perThread, stays, closure, sameName, Tools, counters, storage } = work;
      const dedicated = new DedicatedWorker();
      await start(new Task(storage.save, 5).with({ executor: dedicated }));
      return {
        kept: await outcomes(work.kept),
        replaced: await outcomes(work.replaced),
        others: await outcomes({ cached, perThread, stays, closure, sameName, fixed: Tools.fixed, scale: Tools.scale, next: counters.next }),
        wrapped: wrapped.map((all) => Object.values(all)),
        loaded: await start(new Task(storage.load).with({ executor: dedicated })),
      };
    }`;
  const mapKinds = (get) =>
    Object.fromEntries(Object.entries(kinds).map(([name, kind]) => [name, get(kind)]));
  const expected = {
    kept: { ...mapKinds((kind) => kind[1]), cached: true },
    replaced: mapKinds(() => REFUSED),
    others: {
      cached: true,
      perThread: 'string',
      stays: 2,
      closure: REFUSED,
      sameName: REFUSED,
      fixed: 2,
      scale: REFUSED,
      // A counter that has been replaced cannot be told from one that has counted.
      next: 1,
    },
    wrapped: [Array(4).fill(2), Array(4).fill(REFUSED)],
    loaded: 5,
  };
  const warned = ['cache', 'known', 'done', 'scaler', 'id', 'n', 'saved'];
  const print = `main().then((all) => console.log('result', JSON.stringify(all)))`;
  const files = (extension) => ({ [`elsewhere.${extension}`]: elsewhere, [`work.${extension}`]: work });

  test('runs with its own state, but not once it is replaced: JavaScript', async () => {
    expect(await printedBy(script(`${body} ${print}`, { files: files('js') }), warned)).toEqual(expected);
  });

  test.each(['module', 'commonjs'])('the same under tsx, as %s', async (type) => {
    const folder = project({
      ...files('ts'),
      'main.ts': `${body} ${print}`,
      'package.json': JSON.stringify({ type }),
    });
    expect(await printedBy(node(folder, [TSX, 'main.ts']), warned)).toEqual(expected);
  });

  test.each(['ts', 'js'])(
    'the same under vitest, whose text a worker does not share: %s',
    async (extension) => {
      const spec = `import { test } from 'vitest'; ${body} test('all', () => ${print}, 55_000);`;
      const folder = project({ ...files(extension), 'main.test.ts': spec }, { packages: ['vitest'] });
      expect(
        await printedBy(
          node(folder, [join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--disableConsoleIntercept']),
          warned,
        ),
      ).toEqual(expected);
    },
  );

  test('of CommonJS keeps its module and its caches, but not once it is replaced', async () => {
    const old = `const loadedIn = [process.pid, require('node:worker_threads').threadId].join();
      const times = (n) => (x) => (loadedIn ? x * n : 0);
      const memoize = (fn) => { const cache = {}; return (x) => (cache[x] ??= fn(x)); };
      module.exports = { times, double: times(2), scale: times(2), memoized: memoize(times(2)) };`;
    const main = `${runner} import old from './old.cjs';
      const row = {};
      row.memoized = old.memoized(7); // not an assignment to the export
      old.scale = old.times(10);
      ${report('{ double: old.double, scale: old.scale, memoized: old.memoized }')}`;
    expect(await printedBy(script(main, { files: { 'old.cjs': old } }), ['cache'])).toEqual({
      double: 2,
      scale: REFUSED,
      memoized: 2,
    });
  });

  test('that is refused names the value that differs', async () => {
    const { stdout } = await script(
      `${runner} import { closure, swap } from './work.js';
      swap(); start(new Task(closure, 1)).catch((error) => console.log(error.message));`,
      { files: files('js') },
    );
    expect(stdout).toMatch(
      /"closure" of .*work\.js is a different function, made with another "n".*as arguments/,
    );
  });

  test('of TypeScript is refused if its file has changed', async () => {
    const main = `${runner} import { writeFileSync } from 'node:fs'; import { scale } from './work.js';
      writeFileSync('work.ts', 'export const scale = (x: number) => x * 10;'); ${report('{ scale }')}`;
    const folder = project({ 'main.ts': main, 'work.ts': 'export const scale = (x: number) => x * 2;' });
    expect(await printedBy(node(folder, [TSX, 'main.ts']))).toEqual({ scale: REFUSED });
  });
});

test('a built-in that the program has replaced runs as it was passed, or is refused', async () => {
  const main = `${runner} import os from 'node:os'; import path from 'node:path';
    Math.cosh = Math.sqrt;
    Math.cbrt = (x) => x + 5;
    Math.sign = Math.sign.bind(null, -1);
    os.type = path.basename.bind(null, '/a/b', '');
    path.parse = (path === path.win32 ? path.posix : path.win32).parse;
    const original = Math.log2;
    Math.log2 = () => 'patched';
    ${report('{ cosh: Math.cosh, cbrt: Math.cbrt, sign: Math.sign, type: os.type, parse: path.parse, original }')}`;
  expect(await printedBy(script(main))).toEqual({
    cosh: 1,
    cbrt: 6,
    sign: 'UnsendableFunctionError',
    type: REFUSED,
    parse: REFUSED,
    original: 'UnsendableFunctionError',
  });
});

describe('`this`', () => {
  const files = {
    'tax.cjs': `const passOn = (fn) => function (...args) { return fn.apply(this, args); };
      module.exports = {
        rate: 0.5,
        progress: 0.25,
        cancel() { return 'its own'; },
        gross(net) { return net + net * this.rate; },
        wrapped: passOn(function (net) { return net * this.rate; }),
        destructured(net) { const { rate } = this; return net * rate; },
        late(net) { return net * this.addedLater; },
        asks() { return 'rate' in this; },
        lists() { return Object.keys(this).length; },
        clashes(net) { return net * this.progress; },
        calls() { return this.cancel(); },
        context() { this.throwIfCancelled(); return this.signal.aborted; },
      };`,
    'instance.cjs': `module.exports = new (class Tax { static rate = 2; rate = 0.5; gross(net) { return net * this.rate; }
      viaClass(net) { return net * this.constructor.rate; } })();`,
    'work.js': `import { readFile } from 'node:fs/promises';
      export const rate = 0.5;
      export function gross(net) { return net * this.rate; }
      export function progress(n) { this.progress(n); return n; }
      export async function asOptions() { return (await readFile(new URL(import.meta.url), this)).length > 0; }
      export function unpacks() { const { missing } = this; return missing; }
      export function spreads() { return { ...this }; }
      export function probes() { return ['signal' in this, 'missing' in this, Object.hasOwn(this, 'missing')].join(); }
      export function optional(n) { this.memo ??= n; return this?.verbose ?? this.memo; }
      export class Tax { static rate = 0.5; static gross(net) { return net * this.rate; } }`,
  };
  const head = `${runner} import tax from './tax.cjs'; import instance from './instance.cjs'; import * as work from './work.js';
    const remote = (name) => workerModule(new URL(name, import.meta.url));`;

  test('is refused where it stands for the object of a method', async () => {
    const main = `${head} tax.addedLater = 1; const { rate, progress, cancel, context, addedLater, ...methods } = tax;
      ${report(`{ ...methods, unpacks: work.unpacks, spreads: work.spreads, namespace: work.gross, static: work.Tax.gross, viaClass: instance.viaClass,
        remote: remote('tax.cjs').gross, remoteInstance: remote('instance.cjs').gross }`)}`;
    const rate = 'this.rate';
    expect(await printedBy(script(main, { files }))).toEqual({
      gross: rate,
      wrapped: rate,
      destructured: rate,
      late: 'this.addedLater',
      asks: rate,
      lists: 'this',
      clashes: 'this.progress',
      calls: 'this.cancel',
      unpacks: 'this.missing',
      spreads: 'this',
      namespace: rate,
      static: rate,
      viaClass: 'this.constructor',
      remote: rate,
      remoteInstance: rate,
    });
  });

  test('is the TaskContext otherwise', async () => {
    const calls =
      '{ context: tax.context, progress: work.progress, asOptions: work.asOptions, optional: work.optional, probes: work.probes }';
    expect(await printedBy(script(`${head} ${report(calls)}`, { files }))).toEqual({
      context: false,
      progress: 1,
      asOptions: true,
      optional: 1,
      probes: 'true,false,false',
    });
  });

  test("is the real object when a workerModule's reference is called directly", async () => {
    const main = `${head} const { gross } = remote('tax.cjs');
      console.log(await remote('tax.cjs').gross(2), await gross(2), await start(new GTask(gross, 2)).catch((error) => error.variable));`;
    expect((await script(main, { files })).stdout).toBe('3 3 this.rate\n');
  });
});
