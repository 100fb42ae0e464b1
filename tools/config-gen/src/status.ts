// Whether an option does anything is read off the installed packages, so it cannot go stale.

import { catalogue } from "@tinsel/config/catalogue";
import { library, sourcesOf } from "./build/library.ts";
import { builtIn } from "./check/resolve.ts";
import type { Config } from "./config.ts";
import { type Diagnostic, listOf } from "./diagnostics.ts";
import type { Flags } from "./flags.ts";

let readers: Map<string, Set<string>> | undefined;

function findReaders(): Map<string, Set<string>> {
  const found = new Map<string, Set<string>>();
  for (const each of library()) {
    const { name, gates } = each;
    const imports = sourcesOf(each).flatMap(
      (text) => text.match(/import \{[^}]*\} from "@tinsel\/config"/g) ?? [],
    );
    const conditions = [
      gates.when,
      ...Object.values(gates.exports).flatMap((groups) => Object.keys(groups)),
    ];
    for (const flag of [...imports, ...conditions].join(" ").match(/\w+/g) ?? []) {
      found.set(flag, (found.get(flag) ?? new Set<string>()).add(name));
    }
  }
  return found;
}

/** The packages whose code or exports depend on an option, or on the flags that it stands for. */
export function readersOf(option: string): string[] {
  readers ??= findReaders();
  const { actsAs = [], mechanism } = catalogue.get(option) ?? {};
  const flags = [option, builtIn(option), ...actsAs, ...(mechanism?.modules?.slice(0, 1) ?? [])];
  return [...new Set(flags.flatMap((flag) => [...(readers?.get(flag) ?? [])]))];
}

/** Whether an option ought to have an effect, and no package gives it one. */
export function isUnimplemented(option: string): boolean {
  const known = catalogue.get(option);
  return known !== undefined && !known.byDesign && !known.onlyC && readersOf(option).length === 0;
}

/** Warnings of options that do nothing yet, and of those that leave their work to the user. */
export function statusWarnings({ file, options }: Config, flags: Flags): Diagnostic[] {
  const idle = Object.keys(options).filter(isUnimplemented);
  const handedOver = [...catalogue]
    .filter(
      ([name, { byDesign, onlyC, actsAs }]) =>
        /(?<!ENTROPY_HARDWARE)_ALT$/.test(name) &&
        flags.get(name) &&
        !byDesign &&
        !onlyC &&
        !actsAs,
    )
    .map(([name]) => name);
  const chip = Boolean(flags.get("TINSEL_ESP32_TARGET"));
  const noEntropy = ["MBEDTLS_NO_PLATFORM_ENTROPY", "MBEDTLS_NO_DEFAULT_ENTROPY_SOURCES"].find(
    (name) => flags.get(name),
  );
  return [
    idle.length > 0 &&
      `These options are not implemented yet, and have no effect: ${idle.join(", ")}.`,
    chip &&
      "This build is for an ESP32. Call esp32.installEsp32(hal) before use, for its drivers and its randomness.",
    !chip &&
      handedOver.length > 0 &&
      `The built-in code is left out for ${listOf(handedOver)}. Install a driver with core.installDriver() before use.`,
    flags.get("MBEDTLS_X509_CRT_PARSE_C") &&
      !flags.get("MBEDTLS_HAVE_TIME_DATE") &&
      "Without MBEDTLS_HAVE_TIME_DATE an expired certificate is accepted, as in C. Define it, or pass `now`.",
    !chip &&
      noEntropy &&
      `${noEntropy} leaves the build without randomness. Supply it with core.setPlatform({ random }).`,
  ].flatMap((message) => (message ? [{ file, message }] : []));
}
