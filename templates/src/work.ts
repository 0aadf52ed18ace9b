// The slow work. Worker threads load this file, so it must not import a toolkit.
import type { TaskContext } from 'async-gui';

/** Counts the primes below `limit`, and reports its progress as a number from 0 to 1. */
export function countPrimes(this: TaskContext, limit: number): number {
  let count = 0;
  for (let n = 2; n < limit; n++) {
    if (isPrime(n)) count++;
    if (n % 10_000 === 0) {
      this.throwIfCancelled();
      this.progress(n / limit);
    }
  }
  this.progress(1);
  return count;
}

function isPrime(n: number): boolean {
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
  return true;
}
