import { cloneError } from '../wire/codec/clone-error.js';
import { pack, unpack } from '../clone/pack.js';
import type { Addressee } from './batch.js';
import type { Remark } from '../wire/messages.js';
import type { Span } from './submission.js';

/** Passes what a running call says to its task, and sends the answers back. */
export function hear(remark: Remark, { order, reference }: Span, worker: Addressee): void {
  const talk = order.series.talk!;
  const { link } = worker;
  switch (remark[0]) {
    case 'began':
      return talk.timeLimit?.enter('run');
    case 'keep':
    case 'withdraw':
      return talk[remark[0]](remark[2]);
    case 'progress':
    case 'item':
      return talk[remark[0]](unpack(remark[2]));
  }
  const [, , askId, target, method, args] = remark;
  talk.ask(askId, target, method, unpack(args), (failed, value, lent) => {
    try {
      link.send(['answer', askId, failed, pack(value, link.to), lent]);
    } catch (cause) {
      const error = cloneError(reference!.label, 'answer', value, cause, link);
      worker.send(['answer', askId, true, pack(error, link.to), false]);
      talk.withdraw(askId);
    }
  });
}
