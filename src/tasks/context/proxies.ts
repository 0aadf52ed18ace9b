// What a task gets in place of a gui() function, a Channel or a Topic.
import { Action } from '../../core/runtime/action.js';
import { Cancelled, EndOfResource } from '../../core/runtime/errors.js';
import type { Awaitable } from '../../core/runtime/operation.js';
import { Taken } from '../../core/runtime/taken.js';
import { Stream } from '../../core/streams/stream.js';
import { Channel } from './channel.js';
import { ask, type Remote, type SendRequest } from './remote.js';
import { Topic } from './topic.js';

let lastSubscription = 0;

/** Sends a request that nobody awaits. Its cancellation is ignored, and any other failure is an unhandled rejection. */
function tell(send: SendRequest, method: string, ...args: unknown[]): void {
  void ask(send, method, ...args).catch((error) =>
    error instanceof Cancelled ? undefined : Promise.reject(error),
  );
}

function channel(send: SendRequest): Channel {
  const request = (take: (item: Taken<unknown>) => void, fail: (error: unknown) => void): (() => void) =>
    send('get', [], (failed, item) =>
      failed ? fail(item) : take(new Taken(item, () => tell(send, 'restore', item))),
    );

  /** Like `Channel.get`. It asks only when it is waited for, so a `get` that a race never starts takes no item. */
  function get(): unknown {
    let asked: Promise<unknown> | undefined;
    const onPromise =
      (name: 'then' | 'catch' | 'finally') =>
      (...args: unknown[]): unknown => {
        asked ??= ask(send, 'get');
        return Reflect.apply(Promise.prototype[name], asked, args);
      };
    return Object.assign(new Action({ label: 'Channel.get' }, request), {
      then: onPromise('then'), // oxlint-disable-line unicorn/no-thenable
      catch: onPromise('catch'),
      finally: onPromise('finally'),
    });
  }

  const stream = (): Stream<unknown> =>
    new Stream((sink) => {
      let withdraw: (() => void) | undefined;
      let asking = false;
      const take = (item: Taken<unknown>): void => {
        asking = false;
        sink.lend(item);
      };
      sink.goesOn = () => true;
      sink.onWanted = () => {
        if (asking) return;
        asking = true;
        withdraw = request(take, (error) => (error instanceof EndOfResource ? sink.end() : sink.fail(error)));
      };
      return () => withdraw?.();
    });

  return Object.assign(new Channel(), {
    put: (item: unknown) => ask(send, 'put', item) as PromiseLike<unknown> as Awaitable<void>,
    get,
    stream,
    close: () => tell(send, 'close'),
  });
}

function topic(send: SendRequest): Topic {
  function subscribe(): Stream<unknown> {
    const id = ++lastSubscription;
    tell(send, 'subscribe', id);
    return new Stream((sink) => {
      let asking = false;
      sink.goesOn = (isBeingRead) => isBeingRead;
      sink.onWanted = () => {
        if (asking) return;
        asking = true;
        (ask(send, 'next', id) as Promise<IteratorResult<unknown>>).then((step) => {
          asking = false;
          if (step.done) sink.end();
          else sink.push(step.value);
        }, sink.fail);
      };
      return () => tell(send, 'unsubscribe', id);
    });
  }
  return Object.assign(new Topic(), {
    publish: (value: unknown) => tell(send, 'publish', value),
    close: () => tell(send, 'close'),
    subscribe,
  });
}

export function createProxy(kind: Remote['kind'], send: SendRequest): unknown {
  if (kind === 'function') return (...args: unknown[]) => ask(send, 'call', ...args);
  return kind === 'channel' ? channel(send) : topic(send);
}
