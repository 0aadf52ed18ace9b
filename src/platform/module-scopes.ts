// Which of the scopes around a function are its module's. V8 tells them apart only by a description.
import type { VariableScope } from './inspector.js';

/** A scope with more variables than this is a whole library in a wrapper. */
const MAX_VARIABLES = 40;

/**
 * Leaves out the variables of the module, which are not captured values: each worker has its own, and the manual says
 * so. CommonJS and vitest keep them in a function that has no name.
 */
export function withoutModule(all: VariableScope[], inPackage: boolean): VariableScope[] {
  // tsx adds a second wrapper, which shows by esbuild's helpers.
  const top = all.findIndex(
    ({ object }) => '__defProp' in object || Object.keys(object).length > MAX_VARIABLES,
  );
  const scopes = (top < 0 ? all : all.slice(0, top)).filter(({ description }) => description !== 'Script');
  const dropLast = (pattern: RegExp): boolean =>
    pattern.test(scopes.at(-1)?.description ?? '') && Boolean(scopes.pop());
  const wrapper = /^Closure(?: \(Object\.<anonymous>\))?$/;
  if (top < 0 && !dropLast(/^Module$/)) {
    dropLast(wrapper);
    dropLast(/^Block$/);
  }
  // Packages often add wrappers of their own.
  if (inPackage) while (dropLast(wrapper));
  return scopes;
}
