import {
  MBEDTLS_BIGNUM_C,
  MBEDTLS_ECP_C,
  TINSEL_ESP32_NO_ECC,
  TINSEL_ESP32_NO_MPI,
  TINSEL_ESP32_TARGET,
} from "@tinsel/config";
import { type Driver, installDriver, type Platform, type Random, setPlatform } from "@tinsel/core";
import type { EntropySource } from "@tinsel/random";
import { chipByName, chips } from "../chips.ts";
import { badArgument } from "../errors.ts";
import type { Esp32Hal } from "../hal.ts";
import { call, ENGINE } from "./call.ts";
import { cipherDriver } from "./cipher.ts";
import { hashDriver } from "./hash.ts";
import { hardwareCurve, hardwarePower } from "./numbers.ts";

/** The accelerators as a driver for `installDriver`. It declines what the chip cannot do. */
export function esp32Driver(hal: Esp32Hal): Driver {
  const chip = chipByName(hal?.chip);
  if (TINSEL_ESP32_TARGET && chip.model !== TINSEL_ESP32_TARGET) {
    const target = chips().find(({ model }) => model === TINSEL_ESP32_TARGET)?.name;
    badArgument(
      `This build is for the ${target ?? TINSEL_ESP32_TARGET}, and the HAL for the ${chip.name}.`,
    );
  }
  return {
    name: ENGINE,
    ...cipherDriver(hal, chip),
    ...hashDriver(hal, chip),
    power: (modulus) =>
      MBEDTLS_BIGNUM_C && !TINSEL_ESP32_NO_MPI ? hardwarePower(hal, chip, modulus) : undefined,
    curve: (curve) =>
      MBEDTLS_ECP_C && !TINSEL_ESP32_NO_ECC ? hardwareCurve(hal, chip, curve) : undefined,
  };
}

const randomOf =
  (hal: Esp32Hal): Random =>
  (length) =>
    call(length, () => hal.fillRandom(length));

/** The RNG as a strong source for `createEntropy`. */
export function esp32Entropy(hal: Esp32Hal): EntropySource {
  return { poll: randomOf(hal), strong: true };
}

/**
 * Installs the accelerators, and makes the RNG the default randomness. That replaces what
 * `setPlatform` was given, so a clock goes here.
 */
export function installEsp32(hal: Esp32Hal, { now }: Pick<Platform, "now"> = {}): void {
  installDriver(esp32Driver(hal));
  setPlatform({ random: randomOf(hal), now });
}
