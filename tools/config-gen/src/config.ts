import { catalogue } from "@tinsel/config/catalogue";
import type { Macros } from "./c/macros.ts";
import { spell } from "./c/tokens.ts";
import { curesFor, describeCures } from "./check/cure.ts";
import { declaredOptions, type Origin, type Settings } from "./check/declare.ts";
import { isKnown } from "./check/names.ts";
import { resolveOptions } from "./check/resolve.ts";
import { checkRules } from "./check/rules.ts";
import { handshakeNeeds, suiteName, suiteNeeds, usableSuites } from "./check/suites.ts";
import { evaluateOptions, type Values } from "./check/values.ts";
import { type Diagnostic, Log } from "./diagnostics.ts";
import { type ConfigInput, readMacros } from "./read/read.ts";

/** An option's value: `true` for a switch, and for a `text` option its C text. */
export type OptionValue = true | number | string | readonly number[];

/** A checked option file. */
export interface Config {
  readonly file: string;
  /** The options that are defined, written or implied. Limits left at their default are absent. */
  readonly options: Readonly<Record<string, OptionValue>>;
  /** Why each is defined. */
  readonly origins: ReadonlyMap<string, Origin>;
  /** Options that were written but have no effect, since the protocol that they refine is off. */
  readonly dropped: readonly string[];
  /** The ids of the suites, best first, as Mbed TLS lists them. A warning names any that cannot work. */
  readonly ciphersuites: readonly number[];
  readonly warnings: readonly Diagnostic[];
}

function chooseSuites(settings: Settings, values: Values, log: Log): number[] {
  const listed = values.get("MBEDTLS_SSL_CIPHERSUITES");
  const at = settings.get("MBEDTLS_SSL_CIPHERSUITES")?.at;
  if (!at || typeof listed !== "object" || !settings.has("MBEDTLS_SSL_TLS_C"))
    return usableSuites(settings);
  const usable = usableSuites(settings, listed);
  for (const id of listed.filter((each) => !usable.includes(each))) {
    const missing = describeCures(curesFor(settings, suiteNeeds(id)));
    log.warn(
      at,
      `${suiteName(id)} is left out: ${missing ? `it needs ${missing}` : "there is no such suite"}.`,
    );
  }
  return usable;
}

function warnOfIdleSuites(
  settings: Settings,
  listed: readonly number[],
  file: string,
  log: Log,
): void {
  const lacks = listed.map((id) => describeCures(curesFor(settings, handshakeNeeds(id))));
  for (const missing of new Set(lacks.filter(Boolean))) {
    const idle = listed.filter((_, i) => lacks[i] === missing);
    log.warn(
      { file },
      `A build leaves out ${idle.length} of the suites, such as ${suiteName(idle[0])}. They need ${missing}.`,
    );
  }
}

function optionValues(
  settings: Settings,
  values: Values,
  macros: Macros,
): Record<string, OptionValue> {
  const names = [...new Set([...settings.keys(), ...values.keys()])].filter(isKnown).sort();
  const text = (name: string): string =>
    catalogue.get(name)?.kind === "text" ? spell(macros.get(name)?.body ?? []) : "";
  return Object.fromEntries(names.map((name) => [name, values.get(name) ?? (text(name) || true)]));
}

/** Reads and checks an option file. Throws a `ConfigError` that holds every error. */
export async function readConfig(input: ConfigInput): Promise<Config> {
  const { file } = input;
  const log = new Log();
  const macros = await readMacros(input, log);
  const settings = declaredOptions(macros, log);
  if (settings.size === 0 && log.errors.length === 0) {
    log.error(
      { file },
      "It defines no option. Give an mbedtls_config.h, an sdkconfig or a tinsel.config.ts.",
    );
  }
  const dropped = resolveOptions(settings);
  const values = evaluateOptions(settings, macros, log);
  checkRules(settings, values, log);
  log.throwErrors();
  const ciphersuites = chooseSuites(settings, values, log);
  if (settings.has("MBEDTLS_SSL_TLS_C") && ciphersuites.length === 0) {
    log.warn({ file }, "TLS is on, but these options leave it no cipher suite.");
  }
  warnOfIdleSuites(settings, ciphersuites, file, log);
  const options = optionValues(settings, values, macros);
  return { file, options, origins: settings, dropped, ciphersuites, warnings: log.warnings };
}
