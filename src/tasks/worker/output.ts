// A thread's output goes through the GUI thread, which may exit as soon as it has the result.
let stdout: NodeJS.WriteStream | undefined;
let stderr: NodeJS.WriteStream | undefined;

export function hasUnsentOutput(): boolean {
  return (stdout ??= process.stdout).writableLength + (stderr ??= process.stderr).writableLength > 0;
}

export function outputSent(): Promise<unknown> {
  return Promise.all([stdout!, stderr!].map((stream) => new Promise((sent) => stream.write('', sent))));
}
