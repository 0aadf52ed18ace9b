import { EventEmitter, getEventListeners } from 'node:events';
import { animAttrs, Engine, event, InvalidArgumentError, NotSupportedError, start } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { forever, manual, reported } from '../support/engine.js';

describe.each([
  [
    'a widget',
    (engine) => {
      const source = engine.createWidget();
      return { source, fire: (detail) => source.emit('ping', { detail }) };
    },
  ],
  [
    'an EventEmitter',
    () => {
      const source = new EventEmitter();
      return { source, fire: (detail) => source.emit('ping', { detail }) };
    },
  ],
  [
    'an EventTarget',
    () => {
      const source = new EventTarget();
      return { source, fire: (detail) => source.dispatchEvent(new CustomEvent('ping', { detail })) };
    },
  ],
])('event() on %s', (_, make) => {
  test('resumes inside the event that passes the filter', () => {
    const engine = manual();
    const { source, fire } = make(engine);
    const job = engine.start(event(source, 'ping', { filter: ({ detail }) => detail > 1 }));
    fire(1);
    expect(job.state).toBe('started');
    fire(2);
    expect(job.result.detail).toBe(2);
  });

  test('jobs that wait again each get each event once', () => {
    const engine = manual();
    const { source, fire } = make(engine);
    const seen = [];
    for (const name of ['a', 'b']) {
      engine.start(function* () {
        while (seen.length < 20) seen.push(name + (yield* event(source, 'ping')).detail);
      });
    }
    [1, 2].forEach(fire);
    expect(seen).toEqual(['a1', 'b1', 'a2', 'b2']);
  });

  test('what the filter throws goes into the job', async () => {
    const engine = manual();
    const { source, fire } = make(engine);
    const job = engine.start(
      event(source, 'ping', {
        filter: () => {
          throw new Error('boom');
        },
      }),
    );
    fire(1);
    await expect(job).rejects.toThrow('boom');
  });
});

test('a cancelled wait leaves no listener', () => {
  const sources = [new EventEmitter(), new EventTarget()];
  start(sources.map((source) => event(source, 'ping'))).cancel();
  expect([sources[0].eventNames(), getEventListeners(sources[1], 'ping')]).toEqual([[], []]);
});

test('the same Event object can be dispatched twice', () => {
  const [target, ping] = [new EventTarget(), new Event('ping')];
  const job = start(function* () {
    return [yield* event(target, 'ping'), yield* event(target, 'ping')];
  });
  target.dispatchEvent(ping);
  target.dispatchEvent(ping);
  expect(job.result).toEqual([ping, ping]);
});

test("an emitter's error ends the wait, unless it is what is waited for", async () => {
  const emitter = new EventEmitter();
  const [waiting, wanting] = [start(event(emitter, 'ping')), start(event(emitter, 'error'))];
  emitter.emit('error', new Error('boom'));
  await expect(waiting).rejects.toThrow('boom');
  expect(wanting.result.message).toBe('boom');
});

test('stopDispatching stops only the event that passes, and allArguments gives all', () => {
  const engine = manual();
  const [widget, target] = [engine.createWidget(), new EventTarget()];
  const later = [];
  const job = engine.start(
    event(widget, 'ping', { stopDispatching: true, allArguments: true, filter: ([n]) => n === 2 }),
  );
  engine.start(event(target, 'ping', { stopDispatching: true }));
  widget.on('ping', (n) => void later.push(n));
  target.addEventListener('ping', () => later.push('target'));
  for (const n of [1, 2, 3]) widget.emit('ping', n, 'x');
  target.dispatchEvent(new Event('ping'));
  expect([job.result, later]).toEqual([
    [2, 'x'],
    [1, 3],
  ]);
});

test('a wait on a widget that is or gets destroyed cancels the job quietly', async () => {
  const engine = manual();
  const widget = engine.createWidget();
  const before = engine.start(event(widget, 'ping'));
  widget.destroy();
  expect([before.state, engine.start(event(widget, 'ping')).state, await reported(engine)]).toEqual([
    'cancelled',
    'cancelled',
    [],
  ]);
});

test('bad input is named', async () => {
  expect(() => event(new EventEmitter())).toThrow('name of an event');
  expect(() => event(new EventEmitter(), 'a', { stop: true })).toThrow('no option "stop"');
  for (const source of [undefined, {}, 'text'])
    await expect(manual().start(event(source, 'a'))).rejects.toThrow(InvalidArgumentError);
  await expect(start(event(new EventEmitter(), 'a', { stopDispatching: true }))).rejects.toThrow(
    NotSupportedError,
  );
});

describe('owner', () => {
  test('cancels running and queued calls with the widget or its parent, and later ones never run', () => {
    const engine = manual();
    const window = engine.createWidget();
    const label = engine.createWidget({ text: '' }, window);
    let runs = 0;
    const handler = engine.async(
      function* () {
        runs++;
        try {
          yield* forever;
        } finally {
          label.text = 'stopped';
        }
      },
      { owner: label, overlap: 'queue' },
    );
    const jobs = [handler(), handler()];
    window.destroy();
    expect([[...jobs, handler()].map(({ state }) => state), runs, label.text]).toEqual([
      ['cancelled', 'cancelled', 'cancelled'],
      1,
      'stopped',
    ]);
  });

  test("may be a function of a method's instance", () => {
    const engine = manual();
    class Panel {
      widget = engine.createWidget();
    }
    Panel.prototype.load = engine.async(() => forever, { owner: (panel) => panel.widget });
    const [one, two] = [new Panel(), new Panel()];
    const jobs = [one.load(), two.load()];
    one.widget.destroy();
    expect(jobs.map(({ state }) => state)).toEqual(['cancelled', 'started']);
    two.widget = undefined;
    expect(() => two.load()).toThrow('"owner"');
  });

  test('must be a widget, of an engine that has the hooks', () => {
    expect(() => manual().async(() => {}, { owner: {} })).toThrow('"owner" must be a widget');
    expect(() => manual().start(forever, { ownr: {} })).toThrow('no option "ownr"');
    expect(() => new Engine().start(forever, { owner: {} })).toThrow(NotSupportedError);
  });
});

describe.each([
  ['another engine', (body) => manual().start(body)],
  ['no engine', start],
])('a widget is still a widget in a job of %s', (_, startElsewhere) => {
  test('its event ends the wait', () => {
    const button = manual().createWidget();
    const job = startElsewhere(event(button, 'clicked', { stopDispatching: true }));
    button.emit('clicked', 'left');
    expect(job.result).toBe('left');
  });

  test('its end cancels a wait and an animation', () => {
    const ball = manual().createWidget({ x: 0 });
    const jobs = [event(ball, 'clicked'), animAttrs(ball, { x: 1 })].map((body) => startElsewhere(body));
    ball.destroy();
    expect(jobs.map(({ state }) => state)).toEqual(['cancelled', 'cancelled']);
  });
});
