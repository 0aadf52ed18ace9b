import { parseArgs, type ParseArgsConfig } from 'node:util';

/** A mistake on the command line. It is printed with the command's usage. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<T extends Options> = ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>>;

/** Node's `parseArgs`, with its mistakes in plain words. */
export function parseArguments<const T extends Options>(args: string[], options: T): Parsed<T> {
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(options, name)) throw new UsageError(`There is no option ${rawName}.`);
    if (options[name]!.type === 'boolean') {
      if (value !== undefined) throw new UsageError(`The option ${rawName} takes no value.`);
    } else if (!value || (!inlineValue && value.startsWith('-')))
      throw new UsageError(`The option ${rawName} needs a value.`);
  }
  return parseArgs({ args, options, allowPositionals: true });
}
