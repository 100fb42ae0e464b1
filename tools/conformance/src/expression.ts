/** What a name in an expression stands for: an integer, or a function-like macro. */
export type Definition = number | bigint | boolean | ((...operands: number[]) => number);

/** Names and their meanings. `false` is a macro that is known, and not defined. */
export type Definitions = Readonly<Record<string, Definition>>;

/** Gives the meaning of a name, or throws. */
export type Lookup = (name: string) => Definition;

type Operator = (a: bigint, b: bigint) => bigint | boolean;

/** C's binary operators, loosest first. */
const LEVELS: readonly Readonly<Record<string, Operator>>[] = [
  { "||": (a, b) => a !== 0n || b !== 0n },
  { "&&": (a, b) => a !== 0n && b !== 0n },
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b },
  { "<<": (a, b) => a << b, ">>": (a, b) => a >> b },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => a % b },
];

/** The value of a C integer expression, without overflow. */
export function evaluate(expression: string, lookup: Lookup): bigint {
  const tokens = expression.replace(/;$/, "").match(/\w+|\|\||&&|<<|>>|[<>=!]=|\S/g) ?? [];
  let at = 0;
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;
  const malformed = (): never => {
    throw new Error(`Cannot read the expression "${expression}".`);
  };

  function binary(level = 0): bigint {
    if (level === LEVELS.length) return unary();
    let value = binary(level + 1);
    while (Object.hasOwn(LEVELS[level], tokens[at])) {
      value = BigInt(LEVELS[level][tokens[at++]](value, binary(level + 1)));
    }
    return value;
  }

  function operands(): bigint[] {
    const values = [binary()];
    while (accept(",")) values.push(binary());
    return accept(")") ? values : malformed();
  }

  function unary(): bigint {
    if (accept("-")) return -unary();
    if (accept("+")) return unary();
    if (accept("~")) return ~unary();
    if (accept("!")) return BigInt(unary() === 0n);
    if (accept("(")) return operands()[0];
    const token = tokens[at++] ?? malformed();
    const literal = /^(0x[\da-f]+|\d+)[ul]*$/i.exec(token);
    if (literal) return BigInt(literal[1].replace(/^0(?=[0-7]+$)/, "0o"));
    const meaning = /^[a-z_]/i.test(token) ? lookup(token) : malformed();
    if (typeof meaning !== "function") return BigInt(meaning);
    // A macro's bare name appears only in `depends_on`, which asks whether it is defined.
    return accept("(") ? BigInt(meaning(...operands().map(Number))) : 1n;
  }

  const value = binary();
  return at === tokens.length ? value : malformed();
}
