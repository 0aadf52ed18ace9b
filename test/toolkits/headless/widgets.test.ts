import { InvalidStateError } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import { conformanceChecks } from 'async-gui/testing';
import { describe, expect, test } from 'vitest';
import { manual, reported } from '../../support/engine.js';
import { headlessHarness } from '../../support/headless-harness.js';

describe('conformance', () => {
  for (const { name, run } of conformanceChecks(headlessHarness((options) => new HeadlessEngine(options))))
    test(name, run);
});

test('a widget has the properties that it was made with, and keeps them readable after its end', () => {
  const engine = manual();
  const window = engine.createWidget();
  const label = engine.createWidget({ text: 'a' }, window);
  label.text = 'b';
  window.destroy();
  expect([label.exists, { ...label }.text]).toEqual([false, 'b']);
  expect(() => (label.text = 'c')).toThrow(InvalidStateError);
  expect(() => label.emit('clicked')).toThrow(InvalidStateError);
  expect(() => engine.createWidget({}, window)).toThrow(InvalidStateError);
  expect(() => engine.createWidget({ destroy: 1 })).toThrow('"destroy"');
  expect(() => engine.createWidget({}, {})).toThrow('parent');
});

test('only the documented members keep a property from having their names', () => {
  const engine = manual();
  const properties = { read: true, watch: 'a', environment: 'staging' };
  const widget = engine.createWidget(properties);
  engine.toolkit.setProperty(widget, 'read', false);
  expect({ ...widget }).toEqual({ ...properties, read: false });
  expect(Object.getOwnPropertyNames(Object.getPrototypeOf(widget)).join(' ')).toBe(
    'constructor parent children exists on emit destroy',
  );
});

test('what a handler throws goes to onError, and the next handler runs', async () => {
  const engine = manual();
  const button = engine.createWidget();
  const seen = [];
  button.on('clicked', () => {
    throw new Error('boom');
  });
  button.on('clicked', (...args) => void seen.push(args));
  button.emit('clicked', 1, 2);
  expect([seen, await reported(engine)]).toEqual([[[1, 2]], [new Error('boom')]]);
});
