// What event(), events() and suppressEvent() give for a Tk widget. This file is compiled, and never run.
import { EventEmitter } from 'node:events';
import {
  all,
  event,
  type EventOptions,
  events,
  failAfter,
  type Job,
  moveOnAfter,
  type Operation,
  race,
  sleep,
  spawn,
  type Stream,
  suppressEvent,
  waitAny,
} from 'async-gui';
import { TkEngine, type TkEvent, type Widget } from 'async-gui/tk';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...wrong: Same<Actual, Expected> extends true ? [] : [never]
) => void;

const engine = new TkEngine();
const entry = engine.root.create('ttk::entry');

export function* withNoAnnotation(widget: Widget, either: '<Enter>' | '<Leave>') {
  const key = yield* event(entry, '<Key>');
  is<TkEvent>()(key);
  const { keysym } = yield* event(widget, '<Control-x><Control-s>', { stopDispatching: true });
  is<string>()(keysym);
  const others = [yield* event(engine.root, '<<Paste>>'), yield* event(entry, either)];
  is<TkEvent[]>()(others);
  yield* event(entry, '<Key>', { filter: (pressed) => is<TkEvent>()(pressed) });
  // @ts-expect-error There is no such field.
  yield* event(entry, '<Key>', { filter: ({ keyCode }) => keyCode });

  const [keys, texts] = [events(entry, '<Key>'), events(entry, '<Key>', { map: ({ char }) => char })];
  is<Stream<TkEvent>>()(keys);
  is<Stream<string>>()(texts);
  suppressEvent(entry, '<Key>', { filter: (pressed) => is<TkEvent>()(pressed) });
}

export function* insideOtherOperations() {
  const started = engine.start(event(entry, '<Key>'));
  is<Job<TkEvent>>()(started);
  const child = yield* spawn(event(entry, '<Key>'));
  is<Job<TkEvent>>()(child);
  const [first] = yield* waitAny(event(entry, '<Key>'), sleep(5000));
  is<TkEvent>()(first.result);
  const winner = yield* race(event(entry, '<Key>'), event(entry, '<Button>'));
  is<TkEvent>()(winner);
  const [both] = yield* all([event(entry, '<Key>', { filter: ({ char }) => char }), sleep(5000)]);
  is<TkEvent>()(both);
  const inTime = yield* failAfter(5000, () => event(entry, '<Key>'));
  is<TkEvent>()(inTime);
  yield* moveOnAfter(5000, function* () {
    const key = yield* event(entry, '<Key>');
    is<TkEvent>()(key);
  });
}

export function* whereNoTkEventComes(name: string, either: '<Key>' | '<Destroy>') {
  const values = {
    click: yield* event(entry, 'clicked'),
    end: yield* event(entry, '<Destroy>'),
    perhapsEnd: yield* event(entry, either),
    named: yield* event(entry, name),
    list: yield* event(entry, '<Key>', { allArguments: true }),
    emitted: yield* event(new EventEmitter(), '<Key>'),
    untyped: yield* event(JSON.parse(''), '<Key>'),
  };
  is<Record<keyof typeof values, unknown>>()(values);
}

/** Ways to name the type that version 0.1.0 allowed. */
export function* annotated(options: EventOptions<TkEvent>) {
  type Arrow = { keysym: 'Left' | 'Right' };
  const given = [yield* event<TkEvent>(entry, '<Key>'), yield* event(entry, '<Key>', options)];
  is<TkEvent[]>()(given);
  const arrow = yield* event<Arrow>(entry, '<Key>');
  is<Arrow>()(arrow);
  const filtered = yield* event(entry, '<Key>', { filter: (key: Arrow) => key.keysym });
  is<Arrow>()(filtered);
  const list = yield* event<[TkEvent]>(entry, '<Key>', { allArguments: true });
  is<[TkEvent]>()(list);
  const texts = events<TkEvent, string>(entry, '<Key>', { map: ({ char }) => char });
  is<Stream<string>>()(texts);
  suppressEvent<Arrow>(entry, '<Key>', { filter: (key) => is<Arrow>()(key) });

  const wait: Operation<Arrow> = event(entry, '<Key>');
  const stream: Stream<Arrow> = events(entry, '<Key>');
  const cast = (yield* event(entry, '<Key>')) as Arrow;
  const passed: (source: object, name: string) => Operation<unknown> = event;
  return [wait, stream, cast, passed, event<TkEvent>];
}
