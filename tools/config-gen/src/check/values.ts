// The values of options. Each ends as a number or a list of numbers, so no text gets any further.
import { catalogue, MBEDTLS_VERSION, type Option } from "@tinsel/config/catalogue";
import { evaluate, parseExpression } from "../c/expression.ts";
import type { Macros } from "../c/macros.ts";
import { isName, spell, type Token, tokenize } from "../c/tokens.ts";
import { LineError, type Log } from "../diagnostics.ts";
import { VERSION_NUMBER } from "../read/read.ts";
import { holds, valueIn } from "./conditions.ts";
import type { Settings } from "./declare.ts";
import { suiteId, unknownSuite } from "./suites.ts";

/** The values of the options that have one. */
export type Values = ReadonlyMap<string, number | readonly number[]>;

const CAST = /\( ?(?:(?:const|unsigned|signed|int|long|size_t|u?int(?:32|64)_t)\b ?)+\)/g;
const UINT32_MAX = 2 ** 32 - 1;
/** Suites that 2.x had and 3.0 dropped. */
const RETIRED_SUITE = /^MBEDTLS_TLS_\w+_WITH_(RC4_128|3DES_EDE_CBC|DES_CBC)_/;

/** The value of a C expression in which macros are expanded. */
function integer(
  tokens: readonly Token[],
  settings: Settings,
  symbols: Option["symbols"] = {},
): number {
  const expression = parseExpression(tokenize(spell(tokens).replace(CAST, " ")));
  const value = evaluate(expression, (name) => {
    if (Object.hasOwn(symbols, name)) return BigInt(symbols[name]);
    const option = catalogue.get(name);
    if (option?.kind === "number") return BigInt(valueIn(settings, option.default ?? 0));
    throw new LineError(`${name} is not defined. Define it, or give it with -D.`);
  });
  return Number(value);
}

function inRange(value: number, option: Option, settings: Settings): number {
  const checked = holds(settings, option.checkedWith ?? "1");
  const [min = 0, most = UINT32_MAX] = (checked && option.range) || [];
  const max = valueIn(settings, most);
  if (value < min || value > max)
    throw new LineError(`${value} is out of range. Give ${min} to ${max}.`);
  return value;
}

function suiteList(
  tokens: readonly Token[],
  settings: Settings,
  warn: (text: string) => void,
  refuse: (text: string) => void,
): number[] {
  const ids: number[] = [];
  for (const item of spell(tokens)
    .split(",")
    .map((text) => text.trim())) {
    const id = isName(item) ? suiteId(item) : item ? integer(tokenize(item), settings) : undefined;
    // In C the list ends at a zero.
    if (id === 0) break;
    if (id !== undefined && id >= 0 && id <= 0xffff) ids.push(id);
    else if (RETIRED_SUITE.test(item))
      warn(`${item} is a suite of Mbed TLS 2.x that 3.6 lacks, and is left out.`);
    else if (item) refuse(unknownSuite(item));
  }
  return [...new Set(ids)];
}

function checkVersion(version: number): void {
  if (version >= 0x03000000 && version <= VERSION_NUMBER) return;
  throw new LineError(
    `0x${version.toString(16).padStart(8, "0")} is not a version from 3.0.0 to ${MBEDTLS_VERSION}. Bring the file to 3.6 and give 0x03060000.`,
  );
}

/** Evaluates the options that have a value. A toggle that is 0 leaves `settings`. */
export function evaluateOptions(settings: Settings, macros: Macros, log: Log): Values {
  const values = new Map<string, number | readonly number[]>();
  for (const [name, { at }] of settings) {
    const option = catalogue.get(name);
    if (!option?.kind || (option.kind === "text" && name !== "MBEDTLS_CONFIG_VERSION")) continue;
    const compute = (): number | readonly number[] => {
      const tokens = macros.expand(tokenize(name));
      const binary = option.kind === "toggle" || option.range?.[1] === 1;
      if (tokens.length === 0 && binary)
        return option.kind === "toggle" ? 1 : valueIn(settings, option.default ?? 0);
      if (tokens.length === 0) throw new LineError("It needs a value.");
      if (option.kind === "suites") {
        return suiteList(
          tokens,
          settings,
          (text) => log.warn(at, text),
          (text) => log.error(at, text),
        );
      }
      const value = integer(tokens, settings, option.symbols);
      if (option.kind === "text") checkVersion(value);
      return inRange(
        value,
        option.kind === "toggle" ? { ...option, range: [0, 1] } : option,
        settings,
      );
    };
    const value = log.attempt(at, compute, `${name}: `);
    if (value !== undefined) values.set(name, value);
    if (option.kind === "toggle" && value === 0) settings.delete(name);
  }
  return values;
}
