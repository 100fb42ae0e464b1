// From the options that are written to those that are in force.
import { catalogue, type Mechanism, p256mMechanisms } from "@tinsel/config/catalogue";
import { BUILT_IN } from "../diagnostics.ts";
import { holds, optionsIn } from "./conditions.ts";
import type { Settings } from "./declare.ts";
import { accelerator } from "./names.ts";

/** The `PSA_WANT_` options, each with how it relates to the modules. */
export const mechanisms: readonly (readonly [string, Mechanism])[] = [...catalogue].flatMap(
  ([name, { mechanism }]) => (mechanism ? [[name, mechanism] as const] : []),
);

/** Defined when PSA has a mechanism from the modules rather than from a driver. */
export const builtIn = (want: string): string => want.replace("PSA_WANT_", "MBEDTLS_PSA_BUILTIN_");

const USES_PSA = "MBEDTLS_PSA_CRYPTO_C || MBEDTLS_PSA_CRYPTO_CLIENT || MBEDTLS_PSA_CRYPTO_CONFIG";

/** Defines an option because of the first of `causes` that is defined. */
function imply(settings: Settings, name: string, causes: readonly string[]): void {
  if (settings.has(name)) return;
  const cause = causes.find((each) => settings.has(each)) ?? "";
  const { at = BUILT_IN, by = cause } = settings.get(cause) ?? {};
  settings.set(name, { at, by });
}

function addImplied(settings: Settings): void {
  for (let known = -1; known !== settings.size; ) {
    known = settings.size;
    for (const [name, { implies = [], impliedBy }] of catalogue) {
      if (settings.has(name)) for (const implied of implies) imply(settings, implied, [name]);
      else if (impliedBy && holds(settings, impliedBy)) imply(settings, name, optionsIn(impliedBy));
    }
  }
}

/** PSA offers what the modules can do: all of it, or when mechanisms are chosen, hashes and curves. */
function offerModules(settings: Settings, chosen: boolean): void {
  for (const [name, { offeredWith, alwaysOffered }] of mechanisms) {
    if (!offeredWith || (chosen && !alwaysOffered) || !holds(settings, offeredWith)) continue;
    imply(settings, name, [...optionsIn(offeredWith), ...optionsIn(USES_PSA)]);
    if (!chosen) imply(settings, builtIn(name), [name]);
  }
}

/** Turns on the modules of each wanted mechanism that drivers do not wholly provide. */
function addModules(settings: Settings): void {
  const p256m = settings.has("MBEDTLS_PSA_P256M_DRIVER_ENABLED") ? p256mMechanisms : [];
  for (const name of p256m)
    imply(settings, accelerator(name), ["MBEDTLS_PSA_P256M_DRIVER_ENABLED"]);
  // An older name for several mechanisms accelerates them all.
  for (const [name, { deprecated, implies = [] }] of catalogue) {
    if (!deprecated || !settings.has(accelerator(name))) continue;
    for (const each of implies) imply(settings, accelerator(each), [accelerator(name)]);
  }
  // No driver can derive a key pair.
  const inSoftware = (name: string): boolean =>
    settings.has(name) && (!settings.has(accelerator(name)) || name.endsWith("KEY_PAIR_DERIVE"));
  for (const [name, { modules = [], partners = [], uselessWithout = name }] of mechanisms) {
    if (
      !settings.has(name) ||
      !settings.has(uselessWithout) ||
      ![name, ...partners].some(inSoftware)
    )
      continue;
    for (const implied of [builtIn(name), ...modules]) imply(settings, implied, [name]);
  }
}

/** Adds what the options imply, then drops those whose protocol is off. Gives what it dropped. */
export function resolveOptions(settings: Settings): string[] {
  addImplied(settings);
  if (holds(settings, USES_PSA)) {
    const chosen = settings.has("MBEDTLS_PSA_CRYPTO_CONFIG");
    offerModules(settings, chosen);
    addImplied(settings);
    if (chosen && settings.has("MBEDTLS_PSA_CRYPTO_C")) addModules(settings);
    addImplied(settings);
  }
  const dropped: string[] = [];
  for (let known = -1; known !== dropped.length; ) {
    known = dropped.length;
    for (const name of settings.keys()) {
      const onlyWith = catalogue.get(name)?.onlyWith;
      if (!onlyWith || holds(settings, onlyWith)) continue;
      settings.delete(name);
      dropped.push(name);
    }
  }
  return dropped;
}
