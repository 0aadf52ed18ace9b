// What a task gets in place of a gui() function, a Channel or a Topic.
import { Cancelled, EndOfResource } from '../../core/errors.js';
import { Stream } from '../../core/stream.js';
import { type Awaitable, Channel } from './channel.js';
import type { Ask, Remote } from './remote.js';
import { Topic } from './topic.js';

let lastSubscription = 0;

/** A stream that asks for one value at a time, and only for a reader that waits. */
function pulled<T>(next: () => Promise<IteratorResult<T, undefined>>, onClose?: () => void): Stream<T> {
  return new Stream((sink) => {
    let asking = false;
    sink.onWanted = () => {
      if (asking) return;
      asking = true;
      next().then((step) => {
        asking = false;
        if (step.done) sink.end();
        else sink.push(step.value);
      }, sink.fail);
    };
    return onClose;
  });
}

/** For a request that nobody awaits. That its task has been cancelled is no news. */
function send(request: Promise<unknown>): void {
  void request.catch((error) => (error instanceof Cancelled ? undefined : Promise.reject(error)));
}

function channel(ask: Ask): Channel {
  const get = (): Promise<unknown> => ask('get');
  const next = (): Promise<IteratorResult<unknown, undefined>> =>
    get().then(
      (value) => ({ value }),
      (error) => (error instanceof EndOfResource ? { done: true, value: undefined } : Promise.reject(error)),
    );
  return Object.assign(new Channel(), {
    put: (item: unknown) => ask('put', item) as PromiseLike<unknown> as Awaitable<void>,
    get,
    stream: () => pulled(next),
    close: () => send(ask('close')),
  });
}

function topic(ask: Ask): Topic {
  return Object.assign(new Topic(), {
    publish: (value: unknown) => send(ask('publish', value)),
    close: () => send(ask('close')),
    subscribe() {
      const id = ++lastSubscription;
      send(ask('subscribe', id));
      return pulled(
        () => ask('next', id) as Promise<IteratorResult<unknown, undefined>>,
        () => send(ask('unsubscribe', id)),
      );
    },
  });
}

export function standIn(kind: Remote['kind'], ask: Ask): unknown {
  if (kind === 'function') return (...args: unknown[]) => ask('call', ...args);
  return kind === 'channel' ? channel(ask) : topic(ask);
}
