import { type Condition, capabilities } from "@tinsel/config/catalogue";
import { type Expression, evaluate, parseExpression } from "../c/expression.ts";
import { tokenize } from "../c/tokens.ts";

/** The names that are defined. */
export interface Defined {
  has(name: string): boolean;
}

const parsed = new Map<Condition, Expression>();

/** Parses one of our own conditions. Users' text does not come this way, so the cache is bounded. */
export function parseCondition(condition: Condition): Expression {
  const expression = parsed.get(condition) ?? parseExpression(tokenize(condition));
  parsed.set(condition, expression);
  return expression;
}

/** The value of a condition, in which a capability stands for its own condition. */
export function valueIn(defined: Defined, condition: Condition | Expression | number): number {
  if (typeof condition === "number") return condition;
  const expression = typeof condition === "string" ? parseCondition(condition) : condition;
  const isTrue = (name: string): boolean =>
    name in capabilities ? holds(defined, capabilities[name]) : defined.has(name);
  return Number(evaluate(expression, (name) => (isTrue(name) ? 1n : 0n)));
}

/** Whether a condition holds. */
export function holds(defined: Defined, condition: Condition | Expression): boolean {
  return valueIn(defined, condition) !== 0;
}

/** The options that a condition names, directly or through capabilities. */
export function optionsIn(condition: Condition): string[] {
  const names = condition.match(/[A-Z]\w+/g) ?? [];
  return [
    ...new Set(
      names.flatMap((name) => (name in capabilities ? optionsIn(capabilities[name]) : name)),
    ),
  ];
}
