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

/** Gives the function that picks a form for a count. Throws if the header cannot be read. */
export function parsePluralForms(header = 'nplurals=2; plural=n != 1'): (count: number) => number {
  const forms = BigInt(/\bnplurals\s*=\s*(\d+)/.exec(header)?.[1] ?? 0);
  const tokens = /\bplural\s*=([^;]*)/.exec(header)?.[1]!.match(/\d+|\w+|&&|\|\||[=!<>]=|\S/g) ?? [];
  const fail = (): never => {
    throw new SyntaxError(`its Plural-Forms cannot be read: ${header.slice(0, 200)}`);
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
    const value = /^\d+$/.test(tokens[0] ?? '') ? BigInt.asUintN(64, BigInt(tokens.shift()!)) : fail();
    return () => value;
  }

  const rule = forms > 0n && tokens.length <= MAX_TOKENS ? conditional() : fail();
  if (tokens.length > 0) fail();
  return (count) => {
    const index = rule(BigInt(Math.trunc(Math.abs(count))));
    return index < forms ? Number(index) : 0;
  };
}
