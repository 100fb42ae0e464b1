// The catalogue in words, for `tinsel config --explain` and for the option reference.
import {
  type Condition,
  capabilities,
  catalogue,
  foreignOptions,
  type Option,
  synonyms,
} from "@tinsel/config/catalogue";
import { fail, printable } from "@tinsel/core";
import type { Expression } from "./c/expression.ts";
import { parseCondition } from "./check/conditions.ts";
import { curesFor, describeCures } from "./check/cure.ts";
import { isAccelerator, unknownOption } from "./check/names.ts";
import { listOf } from "./diagnostics.ts";
import { isUnimplemented, readersOf } from "./status.ts";

/** What an option means. */
export interface Explanation {
  readonly name: string;
  readonly about: string;
  /** Statements under headings such as "Needs". */
  readonly facts: Readonly<Record<string, string>>;
}

const NOTHING: ReadonlySet<string> = new Set();

/** A condition in words. One that holds of itself or has capabilities is given by its cures. */
function inWords(node: Expression, within?: string): string {
  if (node.type === "integer") return `${node.value}`;
  if (node.type === "name") {
    if (!(node.name in capabilities)) return node.name;
    const cures = curesFor(NOTHING, node.name);
    if (cures.length === 0) return "a PSA mechanism of its kind without a driver";
    return cures.length > 1 && within === "&&" ? `(${describeCures(cures)})` : describeCures(cures);
  }
  if (node.type === "unary") return `no ${inWords(node.operand, "&&")}`;
  if (node.type === "choice")
    return `${inWords(node.yes)} with ${inWords(node.test)}, else ${inWords(node.no)}`;
  const text = [node.left, node.right]
    .map((side) => inWords(side, node.operator))
    .join(node.operator === "&&" ? " and " : " or ");
  return within && within !== node.operator ? `(${text})` : text;
}

const words = (condition: Condition | number): string => inWords(parseCondition(`${condition}`));

/** `!A || !B || C` reads best as "C, if A and B". */
function needInWords(condition: Condition): string {
  const [, guards = "", rest = condition] = /^((?:!\w+ \|\| )+)(.+)$/.exec(condition) ?? [];
  const given = guards.match(/\w+/g)?.map(words) ?? [];
  return given.length > 0 ? `${words(rest)}, if there is ${listOf(given)}` : words(condition);
}

/** What the catalogue says of an option, whatever is installed. */
export function factsOf(name: string, option: Option): Record<string, string> {
  const { needs = [], implies = [], range, mechanism } = option;
  const excludes = [
    ...(option.excludes ?? []),
    ...[...catalogue].filter(([, other]) => other.excludes?.includes(name)).map(([other]) => other),
  ];
  const offeredWith = mechanism?.offeredWith;
  const facts = {
    Default:
      option.default === undefined
        ? ""
        : `${option.kind === "toggle" ? "1 with " : ""}${words(option.default)}`,
    Range: range
      ? `${range[0]} ${range[1] === undefined ? "or more" : `to ${words(range[1])}`}`
      : "",
    Needs: needs.map((need) => needInWords(typeof need === "string" ? need : need[0])).join("; "),
    Implies: implies.join(", "),
    "Implied by": option.impliedBy && !mechanism ? words(option.impliedBy) : "",
    Excludes: excludes.join(", "),
    "Ignored without": option.onlyWith ? words(option.onlyWith) : "",
    "Offered with": offeredWith ? (offeredWith === "1" ? "PSA" : words(offeredWith)) : "",
    "Built from": mechanism?.modules?.join(", ") ?? "",
    "Acts as": option.actsAs?.join(", ") ?? "",
    Deprecated: option.deprecated ? "MBEDTLS_DEPRECATED_REMOVED refuses it" : "",
    "Met by design": option.byDesign ?? "",
    "Only for C": option.onlyC ?? "",
  };
  return Object.fromEntries(Object.entries(facts).filter(([, text]) => text));
}

/** Explains an option, whose `MBEDTLS_` may be left out. */
export function explain(asked: string): Explanation {
  const spellings = [asked.toUpperCase(), `MBEDTLS_${asked.toUpperCase()}`];
  for (const name of spellings.map((each) => synonyms[each] ?? each)) {
    const option = catalogue.get(name);
    const foreign = foreignOptions.get(name);
    if (foreign) {
      const home = foreign.from === "port" ? "a port of Mbed TLS" : `Mbed TLS ${foreign.from}`;
      return {
        name,
        about: `An option of ${home}, with no effect here. ${foreign.fate}`,
        facts: {},
      };
    }
    if (isAccelerator(name)) {
      const want = name.replace("MBEDTLS_PSA_ACCEL_", "PSA_WANT_");
      return {
        name,
        about: `A driver provides ${want}, so its built-in code is left out.`,
        facts: { Needs: "MBEDTLS_PSA_CRYPTO_CONFIG" },
      };
    }
    if (!option) continue;
    const readers = readersOf(name);
    const facts = { "In the stock file": option.stock ? "on" : "off", ...factsOf(name, option) };
    const effect = isUnimplemented(name)
      ? "nothing yet: it is not implemented"
      : readers.join(", ");
    return {
      name,
      about: option.about,
      facts: effect ? { ...facts, "Takes effect in": effect } : facts,
    };
  }
  return fail("TINSEL_ERR_CONFIG", printable(unknownOption(asked)));
}
