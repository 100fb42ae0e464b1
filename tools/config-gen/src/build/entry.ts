// A build's entry: a namespace for each package that is on, with the exports that are on.
import { type Condition, catalogue, MBEDTLS_VERSION } from "@tinsel/config/catalogue";
import { fail } from "@tinsel/core";
import { evaluate } from "../c/expression.ts";
import { parseCondition } from "../check/conditions.ts";
import type { Config } from "../config.ts";
import { type Flags, isHosted, type Target } from "../flags.ts";
import { generator, library, type Package } from "./library.ts";

/** A value that a build exports. */
export interface Member {
  readonly name: string;
  /** Where it is imported from, such as `@tinsel/x509/fs`. */
  readonly from: string;
  /** The conditions that let it in. */
  readonly gates: readonly Condition[];
}

/** A package as a build exports it. */
export interface Namespace {
  readonly name: string;
  readonly members: readonly Member[];
}

/** Whether a gate is open. */
export function isOpen(gate: Condition, flags: Flags): boolean {
  const lookUp = (name: string): bigint => {
    if (!flags.has(name))
      fail("TINSEL_ERR_CONFIG", `The gate "${gate}" names ${name}, which is not a flag.`);
    const flag = flags.get(name);
    return BigInt(typeof flag === "number" ? flag : Boolean(flag));
  };
  return evaluate(parseCondition(gate), lookUp) !== 0n;
}

/** Every value that a package exports, less those that need files on a target without them. */
export function membersOf({ name: owner, gates }: Package, target: Target): Member[] {
  return Object.entries(gates.exports)
    .filter(([subpath]) => subpath !== "./fs" || isHosted(target))
    .flatMap(([subpath, groups]) =>
      Object.entries(groups).flatMap(([gate, names]) =>
        names.map((name) => ({ name, from: owner + subpath.slice(1), gates: [gates.when, gate] })),
      ),
    );
}

/** The namespaces of a build. */
export function namespacesOf(flags: Flags, target: Target): Namespace[] {
  return library()
    .map((each) => ({
      name: each.gates.namespace,
      members: membersOf(each, target).filter(({ gates }) =>
        gates.every((gate) => isOpen(gate, flags)),
      ),
    }))
    .filter(({ members }) => members.length > 0);
}

/** The options that a program finds in `version.features`. Each is a name from the catalogue. */
function features(config: Config, flags: Flags): string[] {
  return [...catalogue.keys()].filter((name) => {
    const flag = flags.get(name);
    return typeof flag === "boolean" ? flag : name in config.options;
  });
}

/** The `version` namespace, as code and as declarations. */
export function versionNamespace(config: Config, flags: Flags): { code: string; types: string } {
  if (!flags.get("MBEDTLS_VERSION_C")) return { code: "", types: "" };
  const code = [`tinsel: ${JSON.stringify(generator.version)}`, `mbedtls: "${MBEDTLS_VERSION}"`];
  const types = [
    "/** The version of Tinsel that made this build. */\n  const tinsel: string;",
    "/** The version of Mbed TLS whose options it follows. */\n  const mbedtls: string;",
  ];
  if (flags.get("MBEDTLS_VERSION_FEATURES")) {
    // Most names share a prefix, which is stored once.
    const list = features(config, flags)
      .join(" ")
      .replace(/MBEDTLS_/g, "-")
      .replace(/PSA_WANT_/g, "+");
    code.push(
      `features: "${list}".replace(/-/g, "MBEDTLS_").replace(/\\+/g, "PSA_WANT_").split(" ")`,
      "hasFeature: (option) => version.features.includes(option)",
    );
    types.push(
      "/** The options that are on in this build. */\n  const features: readonly string[];",
      '/** Whether an option, such as `"MBEDTLS_GCM_C"`, is on in this build. */\n  function hasFeature(option: string): boolean;',
    );
  }
  return {
    code: `export const version = { ${code.join(", ")} };\n`,
    types: `export declare namespace version {\n  ${types.join("\n  ")}\n}\n`,
  };
}

/** The entry module. Plain objects are smaller than module namespaces, and faster to read. */
export function entryModule(namespaces: readonly Namespace[]): string {
  const lines = namespaces.flatMap(({ name: space, members }) => [
    ...members.map(({ name, from }) => `import { ${name} as ${space}$${name} } from "${from}";`),
    `export const ${space} = { ${members.map(({ name }) => `${name}: ${space}$${name}`).join(", ")} };`,
  ]);
  return `${lines.join("\n")}\nexport { TinselError } from "@tinsel/core";\n`;
}
