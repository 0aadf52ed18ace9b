// What arrives is what was sent: Buffers, the fields of errors, and their classes.
import { runInNewContext } from 'node:vm';
import { CloneError, gui, ProcessTask, registerError, Task, ThrownValueError } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { entryPoints } from '../api/declarations.js';
import { echo, raise } from '../fixtures/work.js';
import { failure, range } from '../support/engine.js';
import { node, project } from '../support/project.js';

const bytes = () => Buffer.from('ab');
const errorWith = (fields) => Object.assign(new Error('failed'), fields);

describe.each([
  ['a thread', Task, {}],
  ['a process', ProcessTask, {}],
  ['an inline task', Task, { tasks: 'inline' }],
])('with %s', (_, Kind, options) => {
  const engine = new HeadlessEngine(options);
  afterAll(() => engine.close());
  const run = (fn, ...args) => engine.start(new Kind(fn, ...args));

  test('a Buffer is a Buffer wherever it sits', async () => {
    class Silent extends Map {
      *[Symbol.iterator]() {}
      *values() {}
    }
    class File {
      data = bytes();
      [Symbol.toStringTag] = 'File';
    }
    const places = {
      'a named field of an array': [Object.assign([1], { data: bytes() }), (list) => list.data],
      'a long array': [[...range(1000), bytes()], (list) => list[1000]],
      'a named field of that': [Object.assign(range(1000), { data: bytes() }), (list) => list.data],
      'a sparse array': [Object.assign([], { [2 ** 31]: bytes() }), (list) => list[2 ** 31]],
      'an array with an iterator of its own': [
        Object.assign([bytes()], { *[Symbol.iterator]() {} }),
        (list) => list[0],
      ],
      'a Map of another realm': [runInNewContext('new Map([[1, b]])', { b: bytes() }), (map) => map.get(1)],
      'a Set of another realm': [runInNewContext('new Set([b])', { b: bytes() }), (set) => [...set][0]],
      'a subclass of Map': [new Silent([[1, bytes()]]), (map) => map.get(1)],
      'an instance': [new File(), (file) => file.data],
      'a getter': [
        {
          get data() {
            return bytes();
          },
        },
        (record) => record.data,
      ],
      'a field named __proto__': [{ ['__proto__']: bytes() }, (record) => Object.values(record)[0]],
      'a cause': [new Error('', { cause: [bytes()] }), (error) => error.cause[0]],
      'beside a function in an error': [
        errorWith({ body: { data: bytes(), echo } }),
        (error) => error.body.data,
      ],
    };
    for (const [name, [value, find]] of Object.entries(places))
      expect([name, find(await run(echo, value))]).toStrictEqual([name, bytes()]);
  });

  test('of any value in an error, only the parts that cannot cross change', async () => {
    const leaves = fc.constantFrom(
      [1, 1],
      [bytes(), bytes()],
      [new Uint8Array(1), new Uint8Array(1)],
      [new Date(5), new Date(5)],
      [echo, '[Function: echo]'],
      [Symbol('s'), 'Symbol(s)'],
      [new WeakSet(), 'WeakSet { <items unknown> }'],
    );
    const shapes = fc.constantFrom(
      (items) => items,
      (items) => ({ ...items }),
      (items) => Object.assign([], { named: items }),
      (items) => new Map(items.map((item, index) => [[index, item], item])),
      (items) => new Set(items.map((item) => [item])),
      (items) => new AggregateError(items, 'many', { cause: items }),
    );
    // Each is a pair: what is sent, and what should arrive.
    const { pair } = fc.letrec((tie) => ({
      pair: fc.oneof(
        { maxDepth: 4 },
        leaves,
        fc
          .tuple(shapes, fc.array(tie('pair'), { maxLength: 3 }))
          .map(([shape, pairs]) => [0, 1].map((side) => shape(pairs.map((one) => one[side])))),
      ),
    }));
    for (const [sent, expected] of fc.sample(pair, { seed: 3, numRuns: 80 }))
      expect((await failure(run(raise, errorWith({ field: sent })))).field).toStrictEqual(expected);
  });

  test("an error's fields keep their shape through instances, getters, proxies and cycles", async () => {
    const error = await failure(
      run(() => {
        class Tagged {
          [Symbol.toStringTag] = 'Tagged';
          port = 80;
          close() {}
          onEnd = () => {};
        }
        const revoked = Proxy.revocable({}, {});
        revoked.revoke();
        const endless = () => ({
          get left() {
            return endless();
          },
          get right() {
            return endless();
          },
        });
        const response = {
          status: 404,
          url: new URL('file:///a'),
          socket: new Tagged(),
          fetched: new Response('', { status: 410 }),
          watched: new Proxy({ count: 1 }, {}),
          revoked: revoked.proxy,
          shared: new SharedArrayBuffer(1),
          pending: Promise.resolve(),
          endless: endless(),
          get broken() {
            throw new Error('no');
          },
        };
        const thrown = Object.assign(new Error('failed'), { response, again: response });
        throw Object.assign(response, { self: response, thrown }).thrown;
      }),
    );
    const { response } = error;
    expect([
      response.status,
      response.fetched.status,
      response.socket,
      response.watched,
      response.broken,
    ]).toEqual([404, 410, { port: 80, onEnd: '[Function: onEnd]' }, { count: 1 }, "'[unreadable]'"]);
    expect([response.url, response.pending, response.revoked].map((part) => typeof part)).toEqual(
      range(3, () => 'string'),
    );
    expect(response.shared instanceof SharedArrayBuffer).toBe(Kind === Task);
    expect([error.again, response.self].every((one) => one === response) && response.thrown === error).toBe(
      true,
    );
  });

  test('a long chain of causes, and a deep field, arrive whole', async () => {
    let [error, deep] = [new Error('first'), { echo }];
    for (let i = 0; i < 5000; i++) [error, deep] = [errorWith({ stack: '', cause: error }), { deep }];
    ({ error, deep } = await run(echo, errorWith({ error, deep })));
    for (let i = 0; i < 5000; i++) [error, deep] = [error.cause, deep.deep];
    expect([error.message, deep]).toEqual(['first', { echo: '[Function: echo]' }]);
  });

  test('what is also outside the error is not changed silently', async () => {
    const data = { echo };
    await expect(run(echo, [errorWith({ data }), data])).rejects.toThrow(CloneError);
    await expect(run(echo, [data, errorWith({ data })])).rejects.toThrow(CloneError);
  });

  test('a thrown object that is no error keeps its shape too', async () => {
    const error = await failure(
      run(function fetchPage() {
        throw { status: 404, body: Buffer.from('ab'), retry() {} };
      }),
    );
    expect(error).toBeInstanceOf(ThrownValueError);
    expect(error.message).toMatch('The task fetchPage() threw');
    expect(error.value).toStrictEqual({ status: 404, body: bytes(), retry: '[Function: retry]' });
  });

  test("the getters of an error's class give what they gave", async () => {
    const fail = (justTheClass) => {
      class StatusError extends Error {
        #status = 404;
        href = 'file:///a';
        get status() {
          return this.#status;
        }
        get url() {
          return new URL(this.href);
        }
      }
      if (justTheClass) return StatusError;
      throw new StatusError();
    };
    expect((await failure(run(fail))).status).toBe(404);
    registerError(fail(true));
    const error = await failure(run(fail));
    expect([error.status, error.url.pathname, Object.keys(error)]).toEqual([404, '/a', ['href']]);
  });

  test('progress, stream values and gui() traffic cross in the same way', async () => {
    const make = () => Object.assign([errorWith({ response: { status: 404, echo } })], { data: bytes() });
    async function* talk(ask) {
      const answer = await ask();
      answer[0].response.retry = () => {};
      await ask(answer);
      this.progress(answer);
      yield answer;
    }
    const seen = [];
    const task = new Kind(
      talk,
      gui((...given) => (seen.push(...given), make())),
    );
    await engine.start(function* () {
      const stream = yield* task.with({ onProgress: (value) => seen.push(value) }).stream();
      yield* stream.forEach((value) => void seen.push(value));
    });
    expect(seen.map((value) => [value.data, value[0].response.status])).toStrictEqual(
      range(3, () => [bytes(), 404]),
    );
  });

  test('an error keeps its class on the way through a worker that does not know it', async () => {
    class Declined extends RangeError {}
    registerError(Declined);
    expect(await run(echo, new Declined())).toBeInstanceOf(Declined);
    const decline = gui(() => {
      throw new Declined();
    });
    expect(await failure(run((ask) => ask(), decline))).toBeInstanceOf(Declined);
  });

  test("a program's class is not taken for the language's one of that name", async () => {
    expect(await run(echo, new (class TypeError extends Error {})())).not.toBeInstanceOf(TypeError);
  });
});

test.each(['Task', 'ProcessTask'])(
  "each of the library's error classes crosses to and from a %s, though its entry point is loaded later",
  async (Kind) => {
    const classes = entryPoints.flatMap(({ specifier, exports }) =>
      exports
        .filter(({ declaration }) => declaration.nodes[0].superClass?.name.endsWith('Error'))
        .map(({ name }) => [specifier, name]),
    );
    expect(new Set(classes.map(([specifier]) => specifier)).size).toBeGreaterThanOrEqual(6);
    const shared = `
      const classes = ${JSON.stringify(classes)};
      const load = () => Promise.all(classes.map(async ([specifier, name]) => (await import(specifier))[name]));
      export const make = async () => (await load()).map((Class) => new Class('a', 'b', 'c'));
      export async function wrongAmong(errors) {
        const all = await load();
        const isRight = (error, i) => all.every((Class) => error instanceof Class === (Class === all[i]));
        return errors.filter((error, i) => !isRight(error, i)).map(({ name }) => name);
      }`;
    const main = `import { Engine, ${Kind} } from 'async-gui';
      import { make, wrongAmong } from './shared.js';
      const inNewWorker = (fn, ...args) => new Engine().start(new ${Kind}(fn, ...args));
      console.log(await wrongAmong(await inNewWorker(make)));
      console.log(await inNewWorker(wrongAmong, await make()));
      console.log(await wrongAmong(await inNewWorker((errors) => errors, await make())));`;
    const packages = ['koffi', 'iconv-lite'];
    const result = await node(project({ 'main.js': main, 'shared.js': shared }, { packages }), ['main.js']);
    expect(result).toEqual({ code: 0, stdout: '[]\n[]\n[]\n', stderr: '' });
  },
);
