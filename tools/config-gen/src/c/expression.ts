// Integer constant expressions as `#if` has them (C11 6.10.1): 64 bits, signed unless marked.
import { LineError } from "../diagnostics.ts";
import { isName, type Token } from "./tokens.ts";

interface Integer {
  readonly value: bigint;
  readonly unsigned: boolean;
}

/** A parsed expression. */
export type Expression =
  | ({ readonly type: "integer" } & Integer)
  | { readonly type: "name"; readonly name: string }
  | { readonly type: "unary"; readonly operator: string; readonly operand: Expression }
  | {
      readonly type: "binary";
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly type: "choice";
      readonly test: Expression;
      readonly yes: Expression;
      readonly no: Expression;
    };

const LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, i) => level.split(" ").map((operator) => [operator, i + 1])),
);
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** Bounds the parser's and the evaluator's recursion. */
const MAX_TOKENS = 4000;
const MAX_NESTING = 200;

function literal(text: string): Integer | undefined {
  const character = /^'(?:([^\\])|\\([0-7]{1,3})|\\x([\da-f]{1,2})|\\(.))'$/i.exec(text);
  if (character) {
    const [, plain, octal, hex, escaped] = character;
    const code =
      octal || hex
        ? Number.parseInt(octal ?? hex, octal ? 8 : 16)
        : (ESCAPES[escaped] ?? (plain ?? escaped).charCodeAt(0));
    return { value: BigInt(code), unsigned: false };
  }
  const number = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/i.exec(text);
  if (!number) return undefined;
  const value = BigInt(number[1].replace(/^0(?=\d)/, "0o"));
  if (value >> 64n) throw new LineError(`${text} does not fit in 64 bits.`);
  return { value, unsigned: /u/i.test(number[2]) || value >> 63n > 0n };
}

/** Parses tokens in which macros are already expanded. */
export function parseExpression(tokens: readonly Token[]): Expression {
  if (tokens.length > MAX_TOKENS)
    throw new LineError(`The expression has over ${MAX_TOKENS} tokens.`);
  let at = 0;
  const peek = (): string | undefined => tokens[at]?.text;

  function unexpected(wanted: string): never {
    const call = peek() === "(" && isName(tokens[at - 1]?.text);
    throw new LineError(
      call
        ? `${tokens[at - 1].text} is used as a macro with arguments, but is not defined as one.`
        : `Expected ${wanted}, but found ${peek() ?? "the end of the line"}.`,
    );
  }

  function expect(text: string): void {
    if (peek() !== text) unexpected(`"${text}"`);
    at++;
  }

  function operand(depth: number): Expression {
    if (depth > MAX_NESTING)
      throw new LineError(`The expression is nested over ${MAX_NESTING} deep.`);
    const text = peek() ?? unexpected("a number");
    const integer = literal(text);
    if (!integer && !isName(text) && !/^[-+!~(]$/.test(text)) unexpected("a whole number");
    at++;
    if (integer) return { type: "integer", ...integer };
    if (/^[-+!~]$/.test(text))
      return { type: "unary", operator: text, operand: operand(depth + 1) };
    if (text !== "(") return { type: "name", name: text };
    const inner = choice(depth + 1);
    expect(")");
    return inner;
  }

  function binary(least: number, depth: number): Expression {
    let left = operand(depth);
    for (;;) {
      const operator = peek() ?? "";
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < least) return left;
      at++;
      left = { type: "binary", operator, left, right: binary(precedence + 1, depth + 1) };
    }
  }

  function choice(depth: number): Expression {
    const test = binary(1, depth);
    if (peek() !== "?") return test;
    at++;
    const yes = choice(depth + 1);
    expect(":");
    return { type: "choice", test, yes, no: choice(depth + 1) };
  }

  const expression = choice(0);
  if (at < tokens.length) unexpected("an operator");
  return expression;
}

const wrap = (value: bigint, unsigned: boolean): bigint =>
  unsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value);

function divisor(value: bigint): bigint {
  if (value === 0n) throw new LineError("The expression divides by zero.");
  return value;
}

/** Beyond 64 places a shift has lost every bit. */
const places = (count: bigint): bigint => (count > 64n ? 64n : count < -64n ? -64n : count);

const OPERATORS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | boolean>> = {
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "&": (a, b) => a & b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "<<": (a, b) => a << places(b),
  ">>": (a, b) => a >> places(b),
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / divisor(b),
  "%": (a, b) => a % divisor(b),
};

/** An expression's type, which even a branch that is not taken has a say in. */
function isUnsigned(node: Expression): boolean {
  if (node.type === "integer") return node.unsigned;
  if (node.type === "name") return false;
  if (node.type === "unary") return node.operator !== "!" && isUnsigned(node.operand);
  if (node.type === "choice") return isUnsigned(node.yes) || isUnsigned(node.no);
  if (/^(<<|>>)$/.test(node.operator)) return isUnsigned(node.left);
  return /^[-+*/%&|^]$/.test(node.operator) && (isUnsigned(node.right) || isUnsigned(node.left));
}

/** An expression's value, given that of each name in it. */
export function evaluate(node: Expression, lookUp: (name: string) => bigint): bigint {
  if (node.type === "integer") return node.value;
  if (node.type === "name") return lookUp(node.name);
  if (node.type === "choice") {
    return wrap(
      evaluate(evaluate(node.test, lookUp) ? node.yes : node.no, lookUp),
      isUnsigned(node),
    );
  }
  if (node.type === "unary") {
    const value = evaluate(node.operand, lookUp);
    if (node.operator === "!") return value ? 0n : 1n;
    return wrap({ "-": -value, "~": ~value }[node.operator] ?? value, isUnsigned(node));
  }
  const { operator } = node;
  const left = evaluate(node.left, lookUp);
  if (operator === "&&") return left && evaluate(node.right, lookUp) ? 1n : 0n;
  if (operator === "||") return left || evaluate(node.right, lookUp) ? 1n : 0n;
  const right = evaluate(node.right, lookUp);
  const shift = operator === "<<" || operator === ">>";
  const unsigned = (!shift && isUnsigned(node.right)) || isUnsigned(node.left);
  const result = OPERATORS[operator](wrap(left, unsigned), shift ? right : wrap(right, unsigned));
  return wrap(BigInt(result), unsigned);
}
