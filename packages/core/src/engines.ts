import { TINSEL_WASM } from "@tinsel/config";
import { fail } from "./errors.ts";
import type { CipherDriver } from "./seams/cipher.ts";
import type { CurveDriver } from "./seams/curve.ts";
import type { HashDriver } from "./seams/hash.ts";
import type { ModularDriver } from "./seams/modular.ts";

/** An accelerator. Every entry point is optional, and may decline by returning `undefined`. */
export interface Driver extends HashDriver, CipherDriver, CurveDriver, ModularDriver {
  /** Its engine name, such as `"ffi"`. */
  readonly name: string;
}

/** The ways to get one primitive, best first. A flag that is off gives `false` for its row. */
export interface Engines<T> {
  driver(driver: Driver): T | undefined;
  readonly wasm?: false | (() => T | undefined);
  /** Absent where an `_ALT` option demands a driver. */
  readonly portable?: false | (() => T);
}

let drivers: readonly Driver[] = [];
let forced: string | undefined;
/** Counts changes to the two above, so that cached choices can tell when they are stale. */
let revision = 0;

/** Puts a driver ahead of all others, in place of any of its name. Existing keys keep their engine. */
export function installDriver(driver: Driver): void {
  removeDriver(driver.name);
  drivers = [driver, ...drivers];
}

/** Takes the driver of this name out of the table. */
export function removeDriver(name: string): void {
  drivers = drivers.filter((driver) => driver.name !== name);
  revision++;
}

/** The names of the engines that can run here, best first. */
export function availableEngines(): string[] {
  const wasm = TINSEL_WASM && "WebAssembly" in globalThis ? ["wasm"] : [];
  return [...drivers.map((driver) => driver.name), ...wasm, "portable"];
}

/** The engine that new keys and contexts try first. Each one's `engine` says which it got. */
export function currentEngine(): string {
  const available = availableEngines();
  return forced !== undefined && available.includes(forced) ? forced : available[0];
}

/** The engine that {@link forceEngine} set. A driver may decline what it is slow at unless forced. */
export function forcedEngine(): string | undefined {
  return forced;
}

/**
 * Makes new keys and contexts use this engine, and only a built-in one below it where it lacks the
 * primitive. `undefined` restores the automatic choice.
 */
export function forceEngine(name: string | undefined): void {
  const available = availableEngines();
  if (name !== undefined && !available.includes(name)) {
    fail(
      "TINSEL_ERR_NO_ENGINE",
      `There is no engine "${name}" here, only ${available.join(", ")}.`,
    );
  }
  forced = name;
  revision++;
}

/** The best engine for one key or context. `what` names the primitive in the error. */
export function pickEngine<T>(what: string, engines: Engines<T>): T {
  for (const driver of drivers) {
    const engine = (forced ?? driver.name) === driver.name ? engines.driver(driver) : undefined;
    if (engine) return engine;
  }
  const { wasm, portable } = engines;
  const fast = wasm && forced !== "portable" ? wasm() : undefined;
  if (fast) return fast;
  if (portable) return portable();
  return fail("TINSEL_ERR_NO_ENGINE", `This build leaves ${what} to a driver. Install one.`);
}

/** {@link pickEngine} for an engine that holds no key: the choice is kept until the table changes. */
export function cachedEngine<T>(what: string, engines: Engines<T>): () => T {
  let engine: T;
  let chosenAt = -1;
  return () => {
    if (chosenAt !== revision) {
      engine = pickEngine(what, engines);
      chosenAt = revision;
    }
    return engine;
  };
}
