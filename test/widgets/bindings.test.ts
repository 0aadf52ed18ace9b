import { EventEmitter } from 'node:events';
import {
  events,
  NotSupportedError,
  propertyChange,
  sleep,
  suppressEvent,
  syncAttr,
  syncAttrs,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { manual, reported } from '../support/engine.js';

describe('events', () => {
  test('loses none while the reader waits, and ends with the widget', () => {
    const engine = manual();
    const field = engine.createWidget();
    const seen = [];
    const job = engine.start(() => events(field, 'key').forEach((key) => (seen.push(key), sleep(100))));
    for (const key of 'abc') field.emit('key', key);
    field.destroy();
    expect(seen).toEqual(['a']);
    engine.advance(1000);
    expect([seen, job.state]).toEqual([['a', 'b', 'c'], 'finished']);
  });

  test('filters, maps inside the event, and stops only what it takes', () => {
    const engine = manual();
    const field = engine.createWidget();
    const stream = events(field, 'key', {
      filter: ({ n }) => n > 1,
      map: ({ n }) => n,
      stopDispatching: true,
    });
    const later = [];
    field.on('key', ({ n }) => void later.push(n));
    const reused = { n: 0 };
    while (reused.n++ < 3) field.emit('key', reused);
    field.destroy();
    expect([engine.start(stream.toArray()).result, later]).toEqual([[2, 3], [1]]);
  });

  test('stops listening with its job, and throws what an emitter or a map throws', async () => {
    const engine = manual();
    const emitter = new EventEmitter();
    engine.start(() => events(emitter, 'data').toArray()).cancel();
    expect(emitter.eventNames()).toEqual([]);
    const jobs = [{}, { map: JSON.parse }].map((options) =>
      engine.start(() => events(emitter, 'data', options).toArray()),
    );
    emitter.emit('data', '{');
    emitter.emit('error', new RangeError());
    expect((await Promise.allSettled(jobs)).map(({ reason }) => reason.name)).toEqual([
      'RangeError',
      'SyntaxError',
    ]);
    expect(() => events({}, 'x')).toThrow('events() takes a widget');
  });
});

test('propertyChange waits for a value that its filter accepts, and is cancelled with the widget', () => {
  const engine = manual();
  const field = engine.createWidget({ text: 'long enough' });
  const long = engine.start(propertyChange(field, 'text', { filter: (text) => text.length > 2 }));
  field.text = 'a';
  field.text = 'abc';
  const next = engine.start(propertyChange(field, 'text'));
  field.destroy();
  expect([long.result, next.state]).toEqual(['abc', 'cancelled']);
});

describe('syncAttr', () => {
  test('copies now and on each change, one way, until it is disposed', () => {
    const slider = manual().createWidget({ value: 1 });
    const model = {};
    const sync = syncAttr([slider, 'value'], [model, 'level']);
    expect(model.level).toBe(1);
    slider.value = 2;
    expect(model.level).toBe(2);
    model.level = 9;
    sync[Symbol.dispose]();
    expect(slider.value).toBe(2);
    slider.value = 3;
    expect(model.level).toBe(9);
  });

  test('two widgets can follow each other', () => {
    const engine = manual();
    const [a, b] = [1, 2].map((value) => engine.createWidget({ value }));
    syncAttr([a, 'value'], [b, 'value']);
    syncAttr([b, 'value'], [a, 'value']);
    b.value = 5;
    expect([a.value, b.value]).toEqual([5, 5]);
  });

  test('a target that is destroyed or throws does not stop the others', async () => {
    const engine = manual();
    const [source, doomed, last] = [0, 0, 0].map((value) => engine.createWidget({ value }));
    const frozen = {};
    syncAttrs([source, 'value'], [doomed, 'value'], [frozen, 'value'], [last, 'value']);
    doomed.destroy();
    Object.freeze(frozen);
    source.value = 1;
    expect([last.value, await reported(engine)]).toEqual([1, [expect.any(TypeError)]]);
  });

  test('it ends on the value that another listener has clamped the source to', () => {
    const engine = manual();
    const [source, model] = [engine.createWidget({ value: 0 }), {}];
    engine.toolkit.watchProperty(source, 'value', (value) => (source.value = Math.min(10, value)));
    syncAttr([source, 'value'], [model, 'value']);
    source.value = 99;
    expect(model.value).toBe(10);
  });

  test('bad input is named', () => {
    const widget = manual().createWidget({ value: 0 });
    expect(() => syncAttr(widget, 'value')).toThrow('pairs');
    expect(() => syncAttr([{}, 'value'], [{}, 'x'])).toThrow('widget of an open engine');
    expect(() => syncAttr([widget, 'valeu'], [{}, 'x'])).toThrow('valeu');
  });
});

test.each(['a widget', 'an emitter'])(
  'suppressEvent keeps what its filter picks from the handlers of %s',
  (kind) => {
    const source = kind === 'a widget' ? manual().createWidget() : new EventEmitter();
    const seen = [];
    for (const name of ['key', 'other']) source.on(name, (value) => void seen.push(value));
    const quiet = suppressEvent(source, 'key', { filter: (n) => n % 2 });
    for (const n of [1, 2, 3]) source.emit('key', n);
    source.emit('other', 5);
    quiet.dispose();
    source.emit('key', 7);
    expect(seen).toEqual([2, 5, 7]);
    expect(() => suppressEvent(new EventTarget(), 'x')).toThrow(NotSupportedError);
  },
);
