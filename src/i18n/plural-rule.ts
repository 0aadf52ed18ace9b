// A catalog's plural rule is an expression in C, over unsigned longs. It is parsed here, and never run as code.
type Rule = (n: bigint) => bigint;
type Operator = (a: bigint, b: bigint) => bigint | boolean;

/** Longer than any language needs, and short enough for the parser's stack. */
const MAX_TOKENS = 1000;

/** From the loosest to the tightest. */
const LEVELS: Record<string, Operator>[] = [
  { '||': (a, b) => a !== 0n || b !== 0n },
  { '&&': (a, b) => a !== 0n && b !== 0n },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  // Dividing by zero gives zero, where GNU gettext would end the program.
  { '*': (a, b) => a * b, '/': (a, b) => b && a / b, '%': (a, b) => b && a % b },
];

/** Gives the index of the form for a count. */
export type PluralRule = (count: number) => number;

/** What GNU gettext uses for a catalog with no rule. */
export const DEFAULT_RULE: PluralRule = (count) => Number(Math.trunc(Math.abs(count)) !== 1);

/** Languages tell counts apart by their last two digits, and a few by whole thousands or millions. */
export function formsInUse(rule: PluralRule): Set<number> {
  return new Set([...Array(200).keys(), 1000, 100_000, 1_000_000].map(rule));
}

/** Gives the rule in a catalog's header, or nothing if it has none that can be read. */
export function parsePluralForms(header: string): PluralRule | undefined {
  const forms = BigInt(/nplurals\s*=\s*(\d+)/.exec(header)?.[1] ?? 0);
  const tokens = /\bplural\s*=([^;\n]*)/.exec(header)?.[1]!.match(/\d+|\w+|&&|\|\||[=!<>]=|\S/g) ?? [];
  if (forms === 0n || tokens.length > MAX_TOKENS) return undefined;
  let isMalformed = false;
  const fail = (): Rule => {
    isMalformed = true;
    return (n) => n;
  };
  const take = (token: string): boolean => tokens[0] === token && Boolean(tokens.shift());

  function conditional(): Rule {
    const test = binary(0);
    if (!take('?')) return test;
    const yes = conditional();
    const no = take(':') ? conditional() : fail();
    return (n) => (test(n) ? yes(n) : no(n));
  }

  function binary(level: number): Rule {
    const operators = LEVELS[level];
    if (!operators) return operand();
    let rule = binary(level + 1);
    while (Object.hasOwn(operators, tokens[0] ?? '')) {
      const [operator, left, right] = [operators[tokens.shift()!]!, rule, binary(level + 1)];
      rule = (n) => BigInt.asUintN(64, BigInt(operator(left(n), right(n))));
    }
    return rule;
  }

  function operand(): Rule {
    if (take('n')) return (n) => n;
    if (take('!')) {
      const inner = operand();
      return (n) => BigInt(!inner(n));
    }
    if (take('(')) {
      const inner = conditional();
      return take(')') ? inner : fail();
    }
    if (!/^\d+$/.test(tokens[0] ?? '')) return fail();
    const value = BigInt.asUintN(64, BigInt(tokens.shift()!));
    return () => value;
  }

  const rule = conditional();
  if (isMalformed || tokens.length > 0) return undefined;
  return (count) => {
    const index = rule(BigInt(Math.trunc(Math.abs(count))));
    return index < forms ? Number(index) : 0;
  };
}
