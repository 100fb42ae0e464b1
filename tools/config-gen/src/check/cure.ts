// Puts a condition that fails into words: what is missing, and nothing that is already there.
import { type Condition, capabilities, catalogue } from "@tinsel/config/catalogue";
import type { Expression } from "../c/expression.ts";
import { listOf } from "../diagnostics.ts";
import { type Defined, holds, parseCondition } from "./conditions.ts";

/** Changes, any one of which would do. Each is a set of names: `X` to define, `!X` to remove. */
export type Cures = readonly (readonly string[])[];

const MAX_SHOWN = 3;

/** The changes that would give `node` the truth value `goal`, the likeliest first. */
function changes(defined: Defined, node: Expression, goal: boolean): Cures {
  if (holds(defined, node) === goal) return [[]];
  if (node.type === "unary") return changes(defined, node.operand, !goal);
  if (node.type === "choice")
    return changes(defined, holds(defined, node.test) ? node.yes : node.no, goal);
  if (node.type === "binary") {
    const [left, right] = [node.left, node.right].map((side) => changes(defined, side, goal));
    if ((node.operator === "||") === goal) return [...left, ...right];
    return left.flatMap((first) => right.map((second) => [...new Set([...first, ...second])]));
  }
  return node.type === "name" ? changesToName(defined, node.name, goal) : [];
}

function changesToName(defined: Defined, name: string, goal: boolean): Cures {
  if (name in capabilities) return changes(defined, parseCondition(capabilities[name]), goal);
  if (!goal) return [[`!${name}`]];
  // Declaring a driver, or a PSA service elsewhere, is no advice for a missing module.
  if (!catalogue.has(name)) return [];
  if (name === "MBEDTLS_PSA_CRYPTO_CLIENT") return [["MBEDTLS_PSA_CRYPTO_C"]];
  const offeredWith = catalogue.get(name)?.mechanism?.offeredWith;
  if (!offeredWith || defined.has("MBEDTLS_PSA_CRYPTO_CONFIG")) return [[name]];
  return changes(defined, parseCondition(`MBEDTLS_PSA_CRYPTO_CLIENT && (${offeredWith})`), true);
}

/** The smallest changes that would make a condition hold. */
export function curesFor(defined: Defined, condition: Condition): Cures {
  const all = changes(defined, parseCondition(condition), true);
  const covers = (small: readonly string[], large: readonly string[]): boolean =>
    small.every((name) => large.includes(name));
  const least = all.filter(
    (cure, i) =>
      !all.some((other, j) => covers(other, cure) && (j < i || other.length < cure.length)),
  );
  const additions = least.filter((cure) => !cure.some((name) => name.startsWith("!")));
  if (additions.length > 0) return additions;
  // Rather than leave PSA's way of choosing, give up what was chosen.
  return least.length > 1
    ? least.filter((cure) => !cure.includes("!MBEDTLS_PSA_CRYPTO_CONFIG"))
    : least;
}

/** Cures as the object of "needs": `A and B`, or `A, B or C`. */
export function describeCures(cures: Cures): string {
  const shown = cures.slice(0, MAX_SHOWN).map((cure) => {
    const names = cure.map((name) => name.replace("!", "the absence of "));
    return cures.length > 1 && names.length > 1
      ? `${names[0]} with ${listOf(names.slice(1))}`
      : listOf(names);
  });
  return listOf(cures.length > MAX_SHOWN ? [...shown, "another of their kind"] : shown, "or");
}
