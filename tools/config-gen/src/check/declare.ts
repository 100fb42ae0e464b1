// Picks the options out of the macros, and warns of those that will not do what their writer hoped.
import { catalogue, foreignOptions, synonyms } from "@tinsel/config/catalogue";
import type { Macros } from "../c/macros.ts";
import { spell } from "../c/tokens.ts";
import { BUILT_IN, type Log, type Place } from "../diagnostics.ts";
import { isKnown, nearestOption, unknownOption } from "./names.ts";

/** Why an option is defined. */
export interface Origin {
  /** Where it is written, or where the option that implies it is. */
  readonly at: Place;
  /** The written option that implies it. */
  readonly by?: string;
}

/** The options that are defined. */
export type Settings = Map<string, Origin>;

const OURS = /^(MBED_?TLS|PSA_WANT|TINSEL|TF_PSA)_/i;
const GUARD = /_H_*$|_INCLUDED_*$/;
const MAX_STRANGERS = 200;

/** Options of 2.x whose value went to new names. */
const RENAMED: Readonly<Record<string, readonly string[]>> = {
  MBEDTLS_SSL_MAX_CONTENT_LEN: ["MBEDTLS_SSL_IN_CONTENT_LEN", "MBEDTLS_SSL_OUT_CONTENT_LEN"],
  MBEDTLS_SSL_CID_PADDING_GRANULARITY: ["MBEDTLS_SSL_CID_TLS1_3_PADDING_GRANULARITY"],
};

/**
 * Gives a header for 2.x the meaning that it had there. One for 3.x may well have a stale option,
 * so any sign of 3.x rules this out.
 */
function upgrade(macros: Macros, log: Log): void {
  const old = [...macros].find(([name]) => foreignOptions.get(name)?.from === "2.x");
  const signs = [
    "MBEDTLS_CONFIG_VERSION",
    "MBEDTLS_SHA224_C",
    "MBEDTLS_SHA384_C",
    "MBEDTLS_SSL_PROTO_TLS1_3",
  ];
  if (!old || old[1].at === BUILT_IN || signs.some((name) => macros.has(name))) return;
  const heirs = {
    ...RENAMED,
    MBEDTLS_SHA256_C: ["MBEDTLS_SHA224_C"],
    MBEDTLS_SHA512_C: macros.has("MBEDTLS_SHA512_NO_SHA384") ? [] : ["MBEDTLS_SHA384_C"],
  };
  const added: string[] = [];
  for (const [name, names] of Object.entries(heirs)) {
    const macro = macros.get(name);
    for (const heir of names.filter((each) => !macros.has(each))) {
      if (!macro) continue;
      added.push(heir);
      macros.set(heir, macro);
    }
  }
  if (added.length > 0) {
    log.warn(
      old[1].at,
      `${old[0]} marks this as a file for Mbed TLS 2.x. To keep its meaning, it is read as also defining ${added.join(", ")}.`,
    );
  }
}

function warnOfStrangers(macros: Macros, log: Log): void {
  const helpers = new Set([...macros.values()].flatMap(({ body }) => body.map(({ text }) => text)));
  const strangers = [...macros].filter(
    ([name, { at }]) =>
      at !== BUILT_IN && /^(MBE|PSA_|TINSEL|TF_PSA)/i.test(name) && !catalogue.has(name),
  );
  for (const [name, { at, parameters }] of strangers.slice(0, MAX_STRANGERS)) {
    const foreign = foreignOptions.get(name);
    if (foreign && foreign.from !== "port") {
      log.warn(at, `${name} is an option of Mbed TLS ${foreign.from}, not of 3.6. ${foreign.fate}`);
    } else if (isKnown(name) || parameters || GUARD.test(name) || helpers.has(name)) continue;
    else if (OURS.test(name) || nearestOption(name)) log.warn(at, unknownOption(name));
  }
}

/** The options among the macros. */
export function declaredOptions(macros: Macros, log: Log): Settings {
  warnOfStrangers(macros, log);
  upgrade(macros, log);
  const settings: Settings = new Map();
  for (const [name, { at, body }] of macros) {
    if (!isKnown(name)) continue;
    settings.set(synonyms[name] ?? name, { at });
    if (catalogue.has(name) && !catalogue.get(name)?.kind && spell(body) === "0") {
      log.warn(
        at,
        `${name} is on: as in C, being defined is enough, even as 0. Remove it to turn it off.`,
      );
    }
  }
  return settings;
}
