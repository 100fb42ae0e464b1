import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { fail, messageOf, printable } from "@tinsel/core";
import { suiteHex, workingSuites } from "../check/suites.ts";
import { type Config, readConfig } from "../config.ts";
import type { Diagnostic } from "../diagnostics.ts";
import { flagsOf, type Target, targets } from "../flags.ts";
import type { ConfigInput } from "../read/read.ts";
import type { Mapped } from "../squeeze/edits.ts";
import { statusWarnings } from "../status.ts";
import { entryModule, namespacesOf, versionNamespace } from "./entry.ts";
import { generator } from "./library.ts";
import { type PackageSize, sizesByPackage } from "./sizes.ts";
import { treemapPage } from "./treemap.ts";

/** What to build, and where. */
export interface BuildOptions extends ConfigInput {
  /** The folder for `tinsel.js`, `tinsel.d.ts` and `report.json`. It is made if need be. */
  readonly outDir: string;
  /** By default `"bun"`. */
  readonly target?: Target;
  /** Also writes `tinsel.js.map`. */
  readonly sourceMap?: boolean;
  /** Also writes `report.html`, a map of the sizes. */
  readonly treemap?: boolean;
}

/** The content of `report.json`. It holds no path and no time, so that builds are reproducible. */
export interface Report {
  /** The version of this format. */
  readonly format: 1;
  readonly tinsel: string;
  readonly target: Target;
  /** The size of `tinsel.js`. */
  readonly bytes: number;
  /** Its bytes by package, largest first. They add up to `bytes`. */
  readonly packages: readonly PackageSize[];
  /** The values that each namespace exports. */
  readonly namespaces: Readonly<Record<string, readonly string[]>>;
  /** Ids in hex, best first. */
  readonly ciphersuites: readonly string[];
  readonly options: Config["options"];
}

/** A report, and what differs from one machine to the next. */
export interface BuildResult extends Report {
  /** The path of `tinsel.js`. */
  readonly path: string;
  readonly gzipBytes: number;
  readonly warnings: readonly Diagnostic[];
}

/** Writes each file whole or not at all, and removes those that are left from an earlier build. */
function writeFiles(folder: string, files: Readonly<Record<string, string | undefined>>): void {
  try {
    mkdirSync(folder, { recursive: true });
    for (const [name, content] of Object.entries(files)) {
      const path = join(folder, name);
      if (content === undefined) rmSync(path, { force: true });
      else {
        writeFileSync(`${path}.part`, content);
        renameSync(`${path}.part`, path);
      }
    }
  } catch (error) {
    fail("TINSEL_ERR_FILE_IO", printable(`Cannot write to ${folder}: ${messageOf(error)}`), error);
  }
}

/** Adds the comments that lead from the code to its types and to its source map. */
function withPointers({ code, map }: Mapped, target: Target, { sourceMap }: BuildOptions): Mapped {
  const body = `${code.trimEnd()}\n${sourceMap ? "//# sourceMappingURL=tinsel.js.map\n" : ""}`;
  if (target === "bare") return { code: body, map };
  // Deno finds a JavaScript file's types only through this comment, and only ahead of all code.
  const raw = JSON.parse(map);
  return {
    code: `// @ts-self-types="./tinsel.d.ts"\n${body}`,
    map: JSON.stringify({ ...raw, mappings: `;${raw.mappings}` }),
  };
}

/** Refuses what is not a target. */
export function checkTarget(target: Target = "bun"): Target {
  if (targets.includes(target)) return target;
  return fail(
    "TINSEL_ERR_CONFIG",
    `"${printable(target)}" is not a target. Choose from ${targets.join(", ")}.`,
  );
}

/** Makes the build that an option file describes. A fault in the file throws a `ConfigError`. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  const target = checkTarget(options.target);
  const config = await readConfig(options);
  // The bundler is native code, which checking a file does not need.
  const [{ minified }, { declarations }] = await Promise.all([
    import("../squeeze/squeeze.ts"),
    import("./declarations.ts"),
  ]);
  const flags = flagsOf(config, target);
  const namespaces = namespacesOf(flags, target);
  const version = versionNamespace(config, flags);
  const { text, words } = declarations(namespaces, flags);
  const job = { entry: entryModule(namespaces) + version.code, flags, target };
  const { code, map } = withPointers(
    await minified(job, words, Boolean(options.sourceMap)),
    target,
    options,
  );

  const report: Report = {
    format: 1,
    tinsel: generator.version,
    target,
    bytes: Buffer.byteLength(code),
    packages: sizesByPackage(code, map),
    namespaces: Object.fromEntries(
      namespaces.map(({ name, members }) => [name, members.map((member) => member.name)]),
    ),
    ciphersuites: workingSuites(config.origins, config.ciphersuites).map(suiteHex),
    options: config.options,
  };
  writeFiles(options.outDir, {
    "tinsel.js": code,
    "tinsel.d.ts": text + version.types,
    "tinsel.js.map": options.sourceMap ? map : undefined,
    "report.json": `${JSON.stringify(report, undefined, 2)}\n`,
    ...(options.treemap && { "report.html": treemapPage(basename(options.file), report) }),
  });
  const warnings = [...config.warnings, ...statusWarnings(config, flags)];
  return {
    ...report,
    path: join(options.outDir, "tinsel.js"),
    gzipBytes: gzipSync(code).length,
    warnings,
  };
}
