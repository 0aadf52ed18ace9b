import { CapturedVariableError } from '../errors.js';
import type { TaskFunction } from './load-export.js';

/** A method arrives without its object. Reading that object's fields from the TaskContext must not pass quietly. */
export function guardThis(fn: TaskFunction, label: string): TaskFunction {
  if (!/\bthis\b/.test(String(fn))) return fn;
  const handler: ProxyHandler<object> = {
    get(context, key) {
      if (typeof key === 'string' && !(key in context)) throw new CapturedVariableError(label, `this.${key}`);
      const value: unknown = Reflect.get(context, key);
      return typeof value === 'function' ? value.bind(context) : value;
    },
  };
  return function (this: object, ...args) {
    return Reflect.apply(fn, new Proxy(this, handler), args);
  };
}
