// Every warning of the library goes out here, as one of Node's own process warnings.
const NAME = 'AsyncGuiWarning';
const given = new Set<string>();
let isExiting = false;

/** From now on, `warn` does not wait for a tick, since none will come. */
export function noteExit(): void {
  isExiting = true;
}

/** `detail` is printed on the lines below the message. */
export function warn(code: string, message: string, detail?: string): void {
  // Node has to make the error itself. Under Jest it would refuse one of ours, which comes from another realm.
  if (!isExiting) return process.emitWarning(message, { type: NAME, code, detail });
  process.emit('warning', Object.assign(new Error(message), { name: NAME, code, detail }));
}

/** Like `warn`, but only the first time for each `subject`, which is the message unless it is given. */
export function warnOnce(code: string, message: string, subject: string = message): void {
  const key = `${code} ${subject}`;
  if (given.has(key)) return;
  given.add(key);
  warn(code, message);
}
