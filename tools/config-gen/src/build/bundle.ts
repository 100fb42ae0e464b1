// Bundles the packages' sources, with a build's flags in the place of `@tinsel/config`.

import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { fail, messageOf } from "@tinsel/core";
import {
  type BuildOptions,
  build,
  type OutputChunk,
  type OutputOptions,
  type Plugin,
} from "rolldown";

import { type Flags, flagLiteral, flagsModule, isHosted, type Target } from "../flags.ts";
import { library, portableName, sourceOf } from "./library.ts";

/** What to bundle. */
export interface Job {
  readonly entry: string;
  /** Without flags, `@tinsel/config` stays an import. */
  readonly flags?: Flags;
  readonly target: Target;
}

const ENTRY = "tinsel:entry";
const SUITES = "MBEDTLS_SSL_CIPHERSUITES";
const FLAGS = "tinsel:flags";

function sources({ entry, flags, target }: Job): Plugin {
  return {
    name: "tinsel-sources",
    resolveId: {
      filter: { id: /^(@tinsel\/|#|tinsel:)/ },
      handler(id, importer) {
        if (id === "@tinsel/config") return flags ? FLAGS : { id, external: true };
        return id === ENTRY ? id : sourceOf(id, importer, target);
      },
    },
    // The minifier folds a list that is written in place, but not one that has a name.
    transform: {
      filter: { id: /\.ts$/, code: SUITES },
      handler(source) {
        const value = flags?.get(SUITES);
        const uses = new RegExp(`(?<!import \\{[^}]*)\\b${SUITES}\\b(?![\`"])`, "g");
        return value ? { code: source.replace(uses, flagLiteral(value)), map: null } : null;
      },
    },
    load: {
      filter: { id: /^tinsel:/ },
      handler: (id) => (id === ENTRY ? entry : flags && flagsModule(flags)),
    },
  };
}

/** Bundles into one ES module. Its source map names files as `portableName` does. */
export async function bundle(
  job: Job,
  output: OutputOptions,
  plugins: readonly Plugin[] = [],
): Promise<OutputChunk> {
  const cwd = library()[0].folder;
  const options: BuildOptions = {
    input: ENTRY,
    cwd,
    write: false,
    platform: "neutral",
    external: isHosted(job.target) ? [/^(node|bun):/] : [],
    tsconfig: false,
    plugins: [...plugins, sources(job)],
    transform:
      job.target === "bare"
        ? {
            target: "es2020",
            assumptions: { setPublicClassFields: true },
            typescript: { removeClassFieldsWithoutInitializer: true },
          }
        : { target: "es2022" },
    treeshake: {
      moduleSideEffects: false,
      propertyReadSideEffects: false,
      unknownGlobalSideEffects: false,
    },
    optimization: { inlineConst: job.flags ? { mode: "all", pass: 3 } : false },
    onLog(level, log) {
      if (level === "warn" && log.code === "UNRESOLVED_IMPORT") throw new Error(log.message);
    },
    output: {
      format: "esm",
      dir: cwd,
      codeSplitting: false,
      sourcemapPathTransform: (path) => portableName(join(cwd, path)) ?? "entry.js",
      ...output,
    },
  };
  try {
    return (await build(options)).output[0];
  } catch (error) {
    return fail(
      "TINSEL_ERR_BUILD",
      `Tinsel's packages could not be bundled. ${stripVTControlCharacters(messageOf(error))}`,
      error,
    );
  }
}
