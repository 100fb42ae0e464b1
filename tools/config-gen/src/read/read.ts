// From an option file of any kind, and the command's arguments, to the macros that they define.
import { basename, dirname, isAbsolute, join } from "node:path";
import { MBEDTLS_VERSION } from "@tinsel/config/catalogue";
import { type Macros, parseDefinition } from "../c/macros.ts";
import { Preprocessor, type Source } from "../c/preprocessor.ts";
import { tokenize } from "../c/tokens.ts";
import { BUILT_IN, LimitError, type Log } from "../diagnostics.ts";
import { applyEdits, type Edit, editsOfArguments } from "./edits.ts";
import { readSource } from "./file.ts";
import { includeFinder, stockHeader } from "./includes.ts";
import { readModule } from "./module.ts";
import { isSdkconfig, readSdkconfig } from "./sdkconfig.ts";

/** An option file, and what amends it. */
export interface ConfigInput {
  /** A C header, an ESP-IDF `sdkconfig` or a `tinsel.config.ts`. `"-"` is stdin. */
  readonly file: string;
  /** `NAME` or `NAME=VALUE`, defined after the file is read. */
  readonly set?: readonly string[];
  /** Options that are removed after the file is read. */
  readonly unset?: readonly string[];
  /** `NAME` or `NAME=VALUE`, defined before the file is read, like a compiler's `-D`. */
  readonly define?: readonly string[];
  /** Folders of included files, like a compiler's `-I`. */
  readonly include?: readonly string[];
}

const [MAJOR, MINOR, PATCH] = MBEDTLS_VERSION.split(".").map(Number);

/** `MBEDTLS_VERSION_NUMBER`. */
export const VERSION_NUMBER: number = (MAJOR << 24) | (MINOR << 16) | (PATCH << 8);

const MAX_EXTENDS = 16;

/** Follows a module's `extends` down to a header, and gives that with the edits to make to it. */
async function unwind(file: string, log: Log, depth = 0): Promise<[Source, Edit[]]> {
  const source = log.attempt({ file }, () => {
    if (depth > MAX_EXTENDS) throw new LimitError("The files extend each other in a cycle.");
    return readSource(file);
  });
  if (source && !/\.[cm]?[jt]s$/.test(file)) return [source, []];
  const { base, edits } = await readModule(file, log);
  if (base === undefined) return [{ file, identity: file, text: "" }, edits];
  if (base === "stock") return [stockHeader("stock"), edits];
  const [root, earlier] = await unwind(
    isAbsolute(base) ? base : join(dirname(file), base),
    log,
    depth + 1,
  );
  return [root, [...earlier, ...edits]];
}

function predefine(macros: Macros, definitions: readonly string[], log: Log): void {
  const version = { MAJOR, MINOR, PATCH, NUMBER: VERSION_NUMBER };
  for (const [part, value] of Object.entries(version))
    macros.define(`MBEDTLS_VERSION_${part}`, `${value}`, BUILT_IN);
  const at = { file: "-D" };
  for (const text of definitions) {
    const tokens = tokenize(text.includes("=") ? text.replace("=", " ") : `${text} 1`);
    log.attempt(at, () => macros.set(...parseDefinition(tokens, at)));
  }
}

/** Reads the files in the order in which Mbed TLS does. */
export async function readMacros(input: ConfigInput, log: Log): Promise<Macros> {
  const [main, fileEdits] = await unwind(input.file, log);
  const edits = [...fileEdits, ...editsOfArguments(input, log)];
  const preprocessor = new Preprocessor(log, includeFinder(main.file, input.include ?? [], log));
  const { macros } = preprocessor;
  predefine(macros, input.define ?? [], log);

  /** The edits come after each file, since they may name the next file and must outlast it. */
  function follow(option: string, otherwise?: string): void {
    const named = macros.get(option);
    const tokens = named?.body ?? (otherwise === undefined ? undefined : tokenize(otherwise));
    const at = named?.at ?? { file: main.file };
    if (tokens) log.attempt(at, () => preprocessor.include(tokens, at, main), `${option}: `);
    applyEdits(macros, edits);
  }

  if (isSdkconfig(basename(main.file), main.text)) {
    preprocessor.run(stockHeader("stock"));
    readSdkconfig(main, macros, log);
  } else log.attempt({ file: main.file }, () => preprocessor.run(main));
  applyEdits(macros, edits);
  follow("MBEDTLS_USER_CONFIG_FILE");
  if (macros.has("MBEDTLS_PSA_CRYPTO_CONFIG")) {
    follow("MBEDTLS_PSA_CRYPTO_CONFIG_FILE", '"psa/crypto_config.h"');
    follow("MBEDTLS_PSA_CRYPTO_USER_CONFIG_FILE");
  }
  return macros;
}
