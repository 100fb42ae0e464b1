import { hostRandom, type Random } from "@tinsel/core";
import { type ChipName, chipByName } from "../chips.ts";
import { badArgument } from "../errors.ts";
import type { Esp32Hal } from "../hal.ts";
import { accelerators } from "./accelerators.ts";
import { createEfuses, type KeyPurpose } from "./efuses.ts";
import { keyedPeripherals } from "./keyed.ts";

/** A chip in software, for tests. It protects no key, and says nothing of a real chip's timing. */
export interface Esp32Model extends Esp32Hal {
  /**
   * Writes a key block, once. An ECDSA key is its big-endian scalar; that of P-384 is split into its
   * first 16 bytes (`_H`) and the other 32 (`_L`).
   */
  burnKey(keyBlock: number, purpose: KeyPurpose, key: Uint8Array): void;
  /** How often each call of the HAL has been made. */
  readonly calls: Partial<Record<keyof Esp32Hal, number>>;
}

/** A model of a chip, which throws `PSA_ERROR_HARDWARE_FAILURE` for whatever the chip cannot do. */
export function createEsp32Model(
  name: ChipName,
  options: { readonly random?: Random } = {},
): Esp32Model {
  const chip = chipByName(name);
  // The default randomness may be this very model's.
  const random = options.random ?? hostRandom() ?? badArgument("The model needs `random` here.");
  const efuses = createEfuses(chip);
  const calls: Record<string, number> = {};
  const hal = {
    fillRandom: random,
    ...accelerators(chip),
    ...keyedPeripherals(chip, efuses, random),
  };
  const counted = Object.entries(hal).map(([call, run]) => [
    call,
    (...args: unknown[]): unknown => {
      calls[call] = (calls[call] ?? 0) + 1;
      return Reflect.apply(run, undefined, args);
    },
  ]);
  return {
    ...(Object.fromEntries(counted) as typeof hal),
    chip: name,
    burnKey: efuses.burn,
    calls,
  };
}
