import { cloneError } from '../clone/explain.js';
import { pack, unpack } from '../clone/pack.js';
import type { Remark } from './protocol.js';
import type { Span } from './span.js';
import type { Link } from './transport.js';

/** Passes what a running call says to its task, and sends the answers back. */
export function hear(remark: Remark, { order, reference }: Span, link: Link): void {
  const { talk } = order.series;
  if (remark[0] === 'began') return talk?.began();
  if (remark[0] !== 'ask') return talk![remark[0]](unpack(remark[2]));
  const [, , askId, target, method, args] = remark;
  talk!.ask(target, method, unpack(args), (failed, value) => {
    try {
      link.send(['answer', askId, failed, pack(value, link.to)]);
    } catch (cause) {
      link.send([
        'answer',
        askId,
        true,
        pack(cloneError(reference!.label, 'answer', value, cause, link), link.to),
      ]);
    }
  });
}
