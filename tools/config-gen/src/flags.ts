// From options, which mean what they mean in C, to the flags that Tinsel's code reads.
import { catalogue, type Option, p256mMechanisms } from "@tinsel/config/catalogue";
import { type Defined, holds, valueIn } from "./check/conditions.ts";
import { accelerator } from "./check/names.ts";
import { builtIn, mechanisms } from "./check/resolve.ts";
import { usableSuites, workingSuites } from "./check/suites.ts";
import type { Config } from "./config.ts";

/** Where a build will run. A build for Bun, Deno or Node runs on all three. */
export type Target = "bun" | "deno" | "node" | "browser" | "bare";

/** Every target, the default first. */
export const targets: readonly Target[] = ["bun", "deno", "node", "browser", "bare"];

/** What a flag can be. None of these can carry code. */
export type Flag = boolean | number | readonly number[] | undefined;

/** The exports of `@tinsel/config` in one build. */
export type Flags = ReadonlyMap<string, Flag>;

/** What needs an operating system. */
const HOSTED = ["MBEDTLS_NET_C", "MBEDTLS_FS_IO", "MBEDTLS_PSA_ITS_FILE_C", "TINSEL_FFI"];

/** Whether a target has sockets, files and native libraries. */
export const isHosted = (target: Target): boolean => target !== "bare" && target !== "browser";

/** The portable code stands in for the p256-m driver. */
const isP256m = (defined: Defined, name: string): boolean =>
  defined.has("MBEDTLS_PSA_P256M_DRIVER_ENABLED") && p256mMechanisms.includes(name);

/** For each mechanism, whether PSA keeps its built-in code. */
function builtInFlags({ origins }: Config): [string, Flag][] {
  return mechanisms.map(([name]) => [
    builtIn(name),
    origins.has(name) &&
      (origins.has(builtIn(name)) || !origins.has(accelerator(name)) || isP256m(origins, name)),
  ]);
}

/**
 * C leaves out the module of a mechanism that a driver provides. Tinsel has one path to each
 * primitive, so the module's front stays and its engines go, just as with an `_ALT` option.
 */
function addDriverFronts({ origins }: Config, on: Set<string>): void {
  const chosen = origins.has("MBEDTLS_PSA_CRYPTO_CONFIG");
  for (const [name, { modules = [], driver = [], uselessWithout }] of mechanisms) {
    if (uselessWithout && !origins.has(uselessWithout)) continue;
    if (!origins.has(chosen ? name : accelerator(name)) || origins.has(builtIn(name))) continue;
    const leftOut = !origins.has(modules[0]) && !isP256m(origins, name);
    // One `_ALT` flag can cover two hashes, and must not take the code of one that is built in.
    const shared = mechanisms.some(
      ([other, mechanism]) =>
        origins.has(builtIn(other)) && mechanism.driver?.some((flag) => driver.includes(flag)),
    );
    for (const flag of [...modules, ...(leftOut && !shared ? driver : [])]) on.add(flag);
  }
}

function flagOf(name: string, option: Option, config: Config, on: Set<string>): Flag {
  const value = config.options[name];
  if (option.kind === "number")
    return typeof value === "number" ? value : valueIn(config.origins, option.default ?? 0);
  if (option.kind !== "suites") return on.has(name);
  // Without a list, `ssl` offers all that its flags allow, which is right unless they allow more.
  const modules = { has: (flag: string) => flag !== "MBEDTLS_USE_PSA_CRYPTO" && on.has(flag) };
  const suites = workingSuites(config.origins, config.ciphersuites);
  return value === undefined && usableSuites(modules).join() === suites.join() ? undefined : suites;
}

/** The flags of a build. */
export function flagsOf(config: Config, target: Target = "bun"): Flags {
  const on = new Set(config.origins.keys());
  addDriverFronts(config, on);
  for (const [name, { kind, default: usual, actsAs = [] }] of catalogue) {
    if (on.has(name)) for (const flag of actsAs) on.add(flag);
    const unstated = kind === "toggle" && !(name in config.options) && target !== "bare";
    if (unstated && holds(on, `${usual ?? 0}`)) on.add(name);
  }
  if (!isHosted(target)) for (const name of HOSTED) on.delete(name);
  const flagged = [...catalogue].filter(([, option]) => option.kind !== "text");
  return new Map([
    ...flagged.map(([name, option]): [string, Flag] => [name, flagOf(name, option, config, on)]),
    ...builtInFlags(config),
  ]);
}

/** A flag as JavaScript. */
export const flagLiteral = (flag: Flag): string => JSON.stringify(flag) ?? "undefined";

/** The JavaScript module that stands in for `@tinsel/config` in a build. */
export function flagsModule(flags: Flags): string {
  return [...flags]
    .map(([name, flag]) => `export const ${name} = ${flagLiteral(flag)};\n`)
    .join("");
}
