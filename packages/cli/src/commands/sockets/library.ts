// Which Tinsel a command runs: the whole library, or a build of it.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildResult, ConfigInput, Report } from "@tinsel/config-gen";
import * as core from "@tinsel/core";
import { fail, printable, readText } from "@tinsel/core";
import { readInput } from "../../files.ts";
import { UsageError } from "../../output.ts";

/** The flags that choose the code. */
export interface LibraryFlags extends Omit<ConfigInput, "file"> {
  readonly config?: string;
  readonly build?: string;
  readonly engine?: string;
}

/** The namespaces that the commands use, which a build and the packages both have. */
export interface Library {
  readonly net: typeof import("@tinsel/net");
  readonly core: Pick<typeof core, "currentEngine" | "forceEngine">;
  readonly ffi?: typeof import("@tinsel/driver-ffi");
  /** Absent for the whole library. */
  readonly report?: Report;
  /** Its `tinsel.js`. Absent for the whole library. */
  readonly path?: string;
}

/** A private folder that is removed when the process exits. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "tinsel-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Builds an option file into a temporary folder, and shows its warnings. */
export async function buildTemporarily(input: ConfigInput): Promise<BuildResult> {
  const { build } = await import("@tinsel/config-gen");
  const { noteWarnings } = await import("../config-options.ts");
  const result = await build({ ...input, outDir: temporaryFolder() });
  noteWarnings(result.warnings);
  return result;
}

async function loadBuild(path: string, reportOf: () => Report): Promise<Library> {
  if (!existsSync(path)) {
    fail("TINSEL_ERR_FILE_IO", `There is no ${printable(path)}. Make it with \`tinsel build\`.`);
  }
  return { ...(await import(pathToFileURL(path).href)), report: reportOf(), path };
}

async function chosenLibrary(flags: LibraryFlags): Promise<Library> {
  const { config, build, set, unset, define, include } = flags;
  if (config !== undefined) {
    const result = await buildTemporarily({ file: config, set, unset, define, include });
    return loadBuild(result.path, () => result);
  }
  if (set || unset || define || include)
    throw new UsageError("--set, --unset, -D and -I need --config.");
  if (build !== undefined) {
    const reportOf = (): Report => JSON.parse(readText(readInput(join(build, "report.json"))));
    return loadBuild(resolve(build, "tinsel.js"), reportOf);
  }
  return { core, net: await import("@tinsel/net"), ffi: await import("@tinsel/driver-ffi") };
}

/** The library that the flags ask for, with its engine chosen. It must have `net[needed]`. */
export async function loadLibrary(
  flags: LibraryFlags,
  needed: "connect" | "listen",
): Promise<Library> {
  const library = await chosenLibrary(flags);
  if (!library.net?.[needed]) {
    const role = needed === "listen" ? "MBEDTLS_SSL_SRV_C" : "MBEDTLS_SSL_CLI_C";
    fail(
      "MBEDTLS_ERR_SSL_FEATURE_UNAVAILABLE",
      `This build cannot ${needed}. That needs MBEDTLS_NET_C, ${role} and a target with sockets.`,
    );
  }
  library.ffi?.installFfi();
  library.core.forceEngine(flags.engine);
  return library;
}
