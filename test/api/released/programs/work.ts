import type { Channel, TaskContext } from 'async-gui';

export class DiskFull extends Error {}

export const add = (a: number, b: number): number => a + b;

export function save(): never {
  throw Object.assign(new DiskFull('no room'), { free: 0 });
}

export function* countTo(limit: number): Generator<number> {
  for (let n = 1; n <= limit; n++) yield n;
}

export function report(this: TaskContext): Buffer {
  this.throwIfCancelled();
  this.progress('half');
  return Buffer.from('all');
}

export async function ask(
  question: (text: string) => Promise<number>,
  answers: Channel<number>,
): Promise<void> {
  await answers.put(await question('four'));
}
