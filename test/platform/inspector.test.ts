import { describe, expect, test } from 'vitest';
import {
  hiddenValuesOf,
  listScripts,
  locate,
  nonIndexKeysOf,
  privateFieldsOf,
  privateMemberOf,
  scopesOf,
  variablesIn,
  wrappedBy,
} from '../../src/platform/inspector.js';
import { runFixture } from './run-fixture.js';
import { script } from '../support/project.js';

const times = (n) => (x) => x * n;

describe("V8's inspector shows", () => {
  test('[[FunctionLocation]], with the script and its hash', () => {
    const location = locate(times(2));
    expect(location).toMatchObject({
      url: import.meta.url,
      id: locate(times(3)).id,
      hash: expect.any(String),
    });
    expect([locate(Math.max), listScripts().some(({ hash }) => hash === location.hash)]).toEqual([
      undefined,
      true,
    ]);
  });

  test("an array's named keys without its indices", () => {
    const array = Object.assign([1, 2], { columns: [], '-1': 0, [Symbol('hidden')]: 0 });
    expect(nonIndexKeysOf(array)).toEqual(['columns', '-1']);
  });

  test('[[Scopes]], with the variables that a function uses', () => {
    expect(variablesIn(scopesOf(times(2)), ['n', 'x'])).toEqual(new Map([['n', 2]]));
  });

  test('a name for each of the [[Scopes]], and none for the wrapper of a CommonJS module', async () => {
    const files = {
      'old.cjs': 'const base = 1; function make(n) { return () => base + n; } exports.fn = make(1);',
    };
    expect((await runFixture('scopes.js', { files })).printed).toEqual([
      ['Closure (make)', 'Module'],
      ['Closure (make)', expect.stringMatching(/^Closure(?: \(Object\.<anonymous>\))?$/)],
    ]);
  });

  test('[[TargetFunction]], [[BoundThis]], [[BoundArgs]], [[Target]] and [[Handler]]', () => {
    const handler = {};
    expect([...wrappedBy(times.bind(handler, 2)).values()]).toEqual([times, handler, [2]]);
    expect(Object.fromEntries(wrappedBy(new Proxy(times, handler)))).toEqual({
      '[[Target]]': times,
      '[[Handler]]': handler,
    });
  });

  test('private fields and [[PrivateMethods]]', () => {
    const instance = new (class {
      #field = 1;
      #method() {}
      both = () => [this.#field, this.#method];
    })();
    expect([privateFieldsOf(instance).get('#field'), privateMemberOf(instance, '#method')]).toEqual(
      instance.both(),
    );
  });

  test('[[PromiseState]] and [[GeneratorFunction]]', () => {
    function* count() {}
    const slots = [
      hiddenValuesOf(Promise.resolve(), /PromiseState/),
      hiddenValuesOf(count(), /GeneratorFunction/),
    ];
    expect(slots.flatMap((slot) => [...slot.values()])).toEqual(['fulfilled', count]);
  });
});

test.each(['[[Scopes]]', '[[FunctionLocation]]'])(
  'without %s, a closure is refused by name',
  async (slot) => {
    const { stdout } = await script(`import { Session } from 'node:inspector';
    import { start, Task } from 'async-gui';
    const { post } = Session.prototype;
    Session.prototype.post = function (method, params, callback) {
      post.call(this, method, params, (error, result) => {
        if (result?.internalProperties) result.internalProperties = result.internalProperties.filter(({ name }) => name !== '${slot}');
        callback(error, result);
      });
    };
    const shadowing = (escape) => () => escape('a b');
    console.log(await start(new Task(shadowing(String))).catch(String));`);
    expect(stdout).toContain('UnsendableFunctionError');
    expect(stdout).toContain(slot);
  },
);
