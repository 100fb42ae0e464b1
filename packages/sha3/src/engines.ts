import { TINSEL_WASM } from "@tinsel/config";
import type { Engines, HashEngine } from "@tinsel/core";
import { portableKeccak } from "./portable.ts";
import { type Keccak, type Sponge, sponges } from "./sponge.ts";
import { wasmKeccak } from "./wasm.ts";

/** A built-in engine, whose states can also be squeezed in pieces. */
export interface SpongeEngine extends HashEngine {
  readonly start: () => Sponge;
}

/** The built-in engines of one sponge. */
export function builtIn(rate: number, suffix: number): Engines<SpongeEngine> {
  const engine = (name: string, keccak: Keccak): SpongeEngine => ({
    name,
    start: sponges(keccak, rate, suffix),
  });
  return {
    driver: () => undefined,
    wasm:
      TINSEL_WASM &&
      (() => {
        const keccak = wasmKeccak();
        return keccak && engine("wasm", keccak);
      }),
    portable: () => engine("portable", portableKeccak()),
  };
}

/** The engines of the sponge that drivers know by this name. */
export function allEngines(name: string, rate: number, suffix: number): Engines<HashEngine> {
  return {
    ...builtIn(rate, suffix),
    driver(driver) {
      const start = driver.hash?.(name);
      return start && { name: driver.name, start };
    },
  };
}
