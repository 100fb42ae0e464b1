import { suiteHex, suiteName } from "./check/suites.ts";
import type { Config } from "./config.ts";
import type { Diagnostic } from "./diagnostics.ts";
import { flagsOf } from "./flags.ts";
import { statusWarnings } from "./status.ts";

/** What `tinsel config --json` prints. */
export interface Summary {
  readonly options: Config["options"];
  /** Ids in hex, best first. */
  readonly ciphersuites: readonly string[];
  /** Their IANA names. */
  readonly ciphersuiteNames: readonly string[];
  /** Each option that is not written, with the written one that turns it on. */
  readonly implied: Readonly<Record<string, string>>;
  readonly dropped: readonly string[];
  /** The file's own, and those about options that the installed packages cannot honour alone. */
  readonly warnings: readonly Diagnostic[];
}

/** A checked file as plain data. */
export function summarize(config: Config): Summary {
  const { options, origins, ciphersuites, dropped } = config;
  const implied = Object.keys(options).flatMap((name) => {
    const by = origins.get(name)?.by;
    return by ? [[name, by]] : [];
  });
  return {
    options,
    ciphersuites: ciphersuites.map(suiteHex),
    ciphersuiteNames: ciphersuites.map(suiteName),
    implied: Object.fromEntries(implied),
    dropped,
    warnings: [...config.warnings, ...statusWarnings(config, flagsOf(config))],
  };
}
