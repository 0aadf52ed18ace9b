import { InvalidArgumentError } from '../../util/errors.js';
import { getOrAdd } from '../../util/get-or-add.js';
import type { Gi, GtkObject } from './gi.js';

const [MATCH_ID, MATCH_DETAIL, MATCH_UNBLOCKED] = [1, 2, 32];
const suppressed = new WeakMap<GtkObject, Map<string, { users: number; readonly undo: () => void }>>();

/** Nothing can be connected ahead of a signal's handlers, so they are blocked, and a new one stops the rest. */
export function suppress(gi: Gi, object: GtkObject, name: string): () => void {
  const byName = getOrAdd(suppressed, object, () => new Map());
  const entry = getOrAdd(byName, name, () => ({ users: 0, undo: block(gi, object, name) }));
  entry.users++;
  return () => void (--entry.users === 0 && byName.delete(name) && entry.undo());
}

function block({ GObject }: Gi, object: GtkObject, name: string): () => void {
  const [known, signal, detail] = GObject.signalParseName(name, Reflect.get(object, '__gtype__'), true);
  if (!known) throw new InvalidArgumentError(`A ${object.constructor.name} has no signal "${name}".`);
  const mask = MATCH_ID | MATCH_UNBLOCKED | (detail ? MATCH_DETAIL : 0);
  const blocked: bigint[] = [];
  for (
    let id;
    (id = GObject.signalHandlerFind(object, mask, signal, detail, null, null, null));
    blocked.push(id)
  )
    GObject.signalHandlerBlock(object, id);
  const stopper = object.connect(name, () => (GObject.signalStopEmissionByName(object, name), true));
  return () => {
    const isThere = (id: bigint | number): boolean => GObject.signalHandlerIsConnected(object, id);
    if (isThere(stopper)) GObject.signalHandlerDisconnect(object, stopper);
    for (const id of blocked.filter(isThere)) GObject.signalHandlerUnblock(object, id);
  };
}
