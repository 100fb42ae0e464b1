// The packages that builds are made of: those that the generator depends on.
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import type { Condition } from "@tinsel/config/catalogue";

/** A package's `gates.json`: which options turn on which of its exports. */
export interface Gates {
  /** What a build calls the package. */
  readonly namespace: string;
  readonly when: Condition;
  /** Names by condition by subpath. Those under `"0"` are for other packages, not for users. */
  readonly exports: Readonly<Record<string, Readonly<Record<Condition, readonly string[]>>>>;
}

/** A path, or paths by export condition. */
export type Conditional = string | { readonly [condition: string]: Conditional };

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly exports: Readonly<Record<string, Conditional>>;
  readonly imports?: Readonly<Record<string, Conditional>>;
}

/** An installed package. */
export interface Package extends Manifest {
  readonly folder: string;
  readonly gates: Gates;
}

/** The gates of a package that only other packages use. */
const CLOSED: Gates = { namespace: "", when: "0", exports: {} };

const require = createRequire(import.meta.url);
const readJson = <T>(path: string): T => JSON.parse(readFileSync(path, "utf8"));

/** The generator's own manifest. */
export const generator: Manifest = readJson(require.resolve("@tinsel/config-gen/package.json"));

let packages: readonly Package[] | undefined;

/** The packages, by name. */
export function library(): readonly Package[] {
  packages ??= Object.keys(generator.dependencies ?? {})
    .filter((name) => name.startsWith("@tinsel/") && name !== "@tinsel/config")
    .sort()
    .map((name) => dirname(realpathSync(require.resolve(`${name}/package.json`))))

    .map((folder) => ({
      ...readJson<Manifest>(join(folder, "package.json")),
      folder,
      gates: existsSync(join(folder, "gates.json"))
        ? readJson<Gates>(join(folder, "gates.json"))
        : CLOSED,
    }));
  return packages;
}

function textsIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory())
      return entry.name === "generated" ? [] : textsIn(join(folder, entry.name));
    return readFileSync(join(folder, entry.name), "utf8");
  });
}

/** The text of each of a package's source files, less those that are generated. */
export const sourcesOf = ({ folder }: Package): string[] => textsIn(join(folder, "src"));

/** The package that a file belongs to. */
export function packageOf(file: string): Package | undefined {
  return library().find(({ folder }) => file.startsWith(join(folder, "src") + sep));
}

/** A source file's name wherever it is installed: `@tinsel/md/src/hmac.ts`. */
export function portableName(file: string): string | undefined {
  const owner = packageOf(file);
  return owner && `${owner.name}/${relative(owner.folder, file).replaceAll(sep, "/")}`;
}

function choose(target: Conditional | undefined, runtime: string): string | undefined {
  if (typeof target !== "object") return target;
  const matches = Object.keys(target).filter((key) =>
    ["tinsel-source", runtime, "default"].includes(key),
  );
  return matches.map((key) => choose(target[key], runtime)).find(Boolean);
}

/** The source file that an import of `@tinsel/x`, `#x` or `./x` leads to on a runtime. */
export function sourceOf(specifier: string, importer = "", runtime = "node"): string | undefined {
  if (specifier.startsWith(".")) return join(dirname(importer), specifier);
  const internal = specifier.startsWith("#");
  const owner = internal
    ? packageOf(importer)
    : library().find(({ name }) => `${specifier}/`.startsWith(`${name}/`));
  const target = internal
    ? owner?.imports?.[specifier]
    : owner?.exports[specifier.replace(owner.name, ".")];
  const path = choose(target, runtime);
  return owner && path && join(owner.folder, path);
}
