// Finds the `.data` files, and what belongs with them.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { readText } from "@tinsel/core";

/** A test function's argument names and its own dependencies. */
export interface Signature {
  readonly arguments: readonly string[];
  readonly dependsOn: readonly string[];
}

/** Where the suites' tables are looked for when there are none beside a `.data` file. */
const USUAL_PLACE = fileURLToPath(
  new URL("../../../../shared/mbedtls-3.6/suites", import.meta.url),
);

/** A text file, however it was saved. */
export const readTextFile = (path: string): string => readText(readFileSync(path));

/** The `.data` files at or under a path, in order. */
export function findDataFiles(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".data"))
    .sort()
    .map((name) => join(path, name));
}

/** The suite of a file: `gcm` for both `gcm.aes128_en.data` and `test_suite_gcm.misc.data`. */
export const suiteOf = (file: string): string =>
  basename(file)
    .replace(/^test_suite_/, "")
    .split(".")[0];

/** The nearest of these names in the file's folder or above it, or else in the usual place. */
export function findNear(file: string, ...names: string[]): string | undefined {
  for (const start of [dirname(resolve(file)), USUAL_PLACE]) {
    for (let folder = start, up = 0; up < 4; folder = dirname(folder), up++) {
      const found = names.map((name) => join(folder, name)).find((path) => existsSync(path));
      if (found) return found;
    }
  }
  return undefined;
}

/** The rows of a `constants.tsv`. */
export function readConstants(path: string | undefined): Map<string, number> {
  const rows = path ? readTextFile(path).matchAll(/^(\w+)\t(-?\d+)$/gm) : [];
  return new Map([...rows].map(([, name, value]) => [name, Number(value)]));
}

/** The signatures in a checkout's `.function` file. */
function parseFunctionFile(source: string): Record<string, Signature> {
  const cases = source.matchAll(
    /BEGIN_CASE\s*(?:depends_on:(.*?))?\s*\*\/[\s\S]*?\bvoid\s+(\w+)\s*\(([^)]*)\)/g,
  );
  const signatures = [...cases].map(([, dependsOn, name, list]) => [
    name,
    {
      arguments: list.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, "").match(/\w+(?=\s*(,|$))/g) ?? [],
      dependsOn: dependsOn?.split(":") ?? [],
    },
  ]);
  return Object.fromEntries(signatures);
}

/** The signatures of a file's suite, from a checkout's `.function` file or from `arguments.json`. */
export function readSignatures(file: string): Readonly<Record<string, Signature | undefined>> {
  const source = join(dirname(file), `test_suite_${suiteOf(file)}.function`);
  if (existsSync(source)) return parseFunctionFile(readTextFile(source));
  const table = findNear(file, "arguments.json");
  return (table && JSON.parse(readTextFile(table))[suiteOf(file)]) ?? {};
}
