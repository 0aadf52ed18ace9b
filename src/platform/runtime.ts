/** Node's own global object. Jest gives each test file, and the library with it, another one. */
export const nodeGlobal: typeof globalThis =
  process.getBuiltinModule('node:fs') instanceof Object || otherRuntime()
    ? globalThis
    : (process.getBuiltinModule('node:vm').runInThisContext('globalThis') as typeof globalThis);

export const isSandboxed: boolean = nodeGlobal !== globalThis;

/** The name of the runtime, unless it is Node. */
export function otherRuntime(): string | undefined {
  return process.versions.bun ? 'Bun' : process.versions.deno ? 'Deno' : undefined;
}
