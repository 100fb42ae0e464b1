import { readdirSync } from "node:fs";
import { basename } from "node:path";
import * as config from "@tinsel/config";
import { Case } from "./case.ts";
import { type CaseText, parseDataFile } from "./data-file.ts";
import { derivedNames } from "./derived-names.ts";
import { type Definitions, evaluate, type Lookup } from "./expression.ts";
import { macros } from "./macros.ts";
import { findNear, readConstants, readSignatures, readTextFile, suiteOf } from "./material.ts";
import type { Suite } from "./suite.ts";

/** How one case ended. */
export type Outcome = { readonly text: CaseText } & (
  | { readonly result: "passed" }
  | { readonly result: "skipped"; readonly reason: string }
  | { readonly result: "failed"; readonly error: unknown }
);

/** How to run a file. */
export interface RunOptions {
  /** The `data_files` folder, if it is not near the file. */
  readonly dataFiles?: string;
  /** Only the cases whose title or function matches. */
  readonly filter?: RegExp;
  /** Stands in for the adapter that the file's name selects. */
  readonly suite?: Suite;
}

const ADAPTERS = new URL("suites/", import.meta.url);

/** Joins `suites/<group>/<name>.ts` and every `suites/<group>/<name>.<part>.ts`. */
async function loadSuite(name: string): Promise<Suite> {
  const files = readdirSync(ADAPTERS, { recursive: true, encoding: "utf8" })
    .filter((file) => file.split(/[\\/]/).length === 2 && file.endsWith(".ts"))
    .filter((file) => basename(file).split(".")[0] === name)
    .sort();
  const parts: Suite[] = [];
  for (const file of files) parts.push((await import(new URL(file, ADAPTERS).href)).suite);
  const names = parts.flatMap((part) => Object.keys(part.functions));
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice) throw new Error(`Two of ${files.join(", ")} define ${twice}.`);
  return {
    functions: Object.assign({}, ...parts.map((part) => part.functions)),
    constants: Object.assign({}, ...parts.map((part) => part.constants)),
    skip: parts.flatMap((part) => part.skip ?? []),
  };
}

function makeLookup(suite: Suite, constants: ReadonlyMap<string, number>): Lookup {
  const flags: Definitions = Object.fromEntries(
    Object.entries(config).flatMap(([name, value]) =>
      typeof value === "boolean" || typeof value === "number" ? [[name, value]] : [],
    ),
  );
  const names = new Map([
    ...constants,
    ...Object.entries({ ...macros, ...flags, ...derivedNames(flags), ...suite.constants }),
  ]);
  return (name) => {
    const meaning = names.get(name);
    if (meaning !== undefined) return meaning;
    throw new Error(`The name ${name} is no flag, derived name or constant.`);
  };
}

/** Runs the cases of one `.data` file, in order. */
export async function* runFile(file: string, options: RunOptions = {}): AsyncGenerator<Outcome> {
  const suite = options.suite ?? (await loadSuite(suiteOf(file)));
  const constants = readConstants(findNear(file, "constants.tsv"));
  const signatures = readSignatures(file);
  const lookup = makeLookup(suite, constants);
  const dataFiles =
    options.dataFiles ?? findNear(file, "data_files", "framework/data_files") ?? "data_files";

  async function runCase(text: CaseText): Promise<Outcome> {
    const { arguments: argumentNames = [], dependsOn = [] } = signatures[text.name] ?? {};
    const unmet = [...dependsOn, ...text.dependsOn].filter((need) => !evaluate(need, lookup));
    if (unmet.length > 0) return { text, result: "skipped", reason: `depends on ${unmet[0]}` };
    const c = new Case(text, { argumentNames, lookup, constants, dataFiles });
    const rule = suite.skip?.find(
      ({ functions, when }) => functions.includes(text.name) && (when?.(c) ?? true),
    );
    if (rule) return { text, result: "skipped", reason: rule.reason };
    if (!Object.hasOwn(suite.functions, text.name)) {
      throw new Error(`No adapter of the suite ${suiteOf(file)} has a function "${text.name}".`);
    }
    await suite.functions[text.name](c);
    return { text, result: "passed" };
  }

  for (const text of parseDataFile(readTextFile(file))) {
    if (options.filter?.test(`${text.name} ${text.title}`) === false) continue;
    yield await runCase(text).catch((error): Outcome => ({ text, result: "failed", error }));
  }
}
