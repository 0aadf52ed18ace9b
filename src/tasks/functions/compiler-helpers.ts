// Tools add calls of their own helpers to a function. Those do not make it a closure: a worker has substitutes.

export type Helper = 'keepName' | 'coverage';

/** esbuild's, for --keep-names. It is known by its text, since --minify and bundling rename it. */
const KEEP_NAME =
  /^\(([\w$]+),\s*([\w$]+)\)\s*=>\s*[\w$.]+\(\1,\s*["'`]name["'`],\s*\{\s*(?:value:\s*)?\2,\s*configurable:\s*(?:true|!0)\s*\}\)$/;

/** Which helper a variable holds, if any. */
export function helperIn(name: string, value: unknown): Helper | undefined {
  if (typeof value !== 'function') return undefined;
  const source = Function.prototype.toString.call(value);
  if (/^cov_\w+$/.test(name) && /coverage/i.test(source)) return 'coverage';
  return KEEP_NAME.test(source) ? 'keepName' : undefined;
}

/** Whether istanbul has put its counters into this text. */
export function isInstrumented(source: string): boolean {
  return /\bcov_\w+\(\)\.[sfb]\[/.test(source);
}
