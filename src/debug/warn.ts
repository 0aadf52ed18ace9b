let isExiting = false;

/** From now on, `warn` does not wait for a tick, since none will come. */
export function noteExit(): void {
  isExiting = true;
}

/** `detail` is printed on the lines below the message. */
export function warn(code: string, message: string, detail?: string): void {
  const warning = Object.assign(new Error(message), { name: 'AsyncGuiWarning', code, detail });
  if (isExiting) process.emit('warning', warning);
  else process.emitWarning(warning);
}
