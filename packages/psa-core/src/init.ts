import { MBEDTLS_PSA_CRYPTO_SE_C } from "@tinsel/config";
import { fail, type Random, type Task, wait } from "@tinsel/core";
import type { Storage } from "@tinsel/psa-storage";
import { type Async, later, now, type Sync } from "./call.ts";
import { enter } from "./drivers/dispatch.ts";
import { MAX_ELEMENT_LOCATION, recover } from "./drivers/secure-element.ts";
import type { PsaDriver } from "./drivers/types.ts";
import { badState, checkUint, hex, invalid, unsupported } from "./errors.ts";
import { externalGenerator, ownGenerator } from "./generator.ts";
import { Slots } from "./keys/slots.ts";
import { random, setState, stateIfAny } from "./state.ts";

/** What the library works with. */
export interface InitOptions {
  /** Where persistent keys are. Without it there are only volatile ones. */
  readonly storage?: Storage;
  /** Transparent drivers are asked in this order. */
  readonly drivers?: readonly PsaDriver[];
  /** A generator in place of the library's own. `MBEDTLS_PSA_CRYPTO_EXTERNAL_RNG` demands one. */
  readonly random?: Random;
}

/** The most that `generateRandom` gives at once. */
const MAX_RANDOM = 0x1000000;

function checkDriver(
  { name, location, secureElement }: PsaDriver,
  all: readonly PsaDriver[],
): void {
  if (location !== undefined && !checkUint(location, "A location", 0xffffff)) {
    invalid(`The driver ${name} cannot have location 0. A transparent driver has none.`);
  }
  if (location && all.filter((other) => other.location === location).length > 1) {
    fail("PSA_ERROR_ALREADY_EXISTS", `Two drivers claim the location ${hex(location)}.`);
  }
  if (!secureElement) return;
  if (!MBEDTLS_PSA_CRYPTO_SE_C) unsupported("A secure element");
  if (!location || location > MAX_ELEMENT_LOCATION) {
    invalid(`A secure element needs a location from 1 to ${MAX_ELEMENT_LOCATION}.`);
  }
}

function* init(options: InitOptions = {}): Task<void> {
  const before = stateIfAny();
  const known = before?.drivers ?? [];
  const added = options.drivers?.filter((driver) => !known.includes(driver)) ?? [];
  const drivers = [...known, ...added];
  const { storage = before?.storage } = options;
  if (before && storage === before.storage && added.length === 0 && !options.random) return;
  if (storage && typeof storage.create !== "function")
    invalid("`storage` must be one of @tinsel/psa-storage.");

  for (const driver of added) checkDriver(driver, drivers);
  for (const driver of added) yield* enter(() => driver.init?.());
  if (MBEDTLS_PSA_CRYPTO_SE_C && drivers.some((driver) => driver.secureElement)) {
    yield* recover({ storage, drivers });
  }
  if (stateIfAny() !== before) badState("The library was set up or freed while this call waited.");

  // Only the library's own generator has a state to dispose of. An external one stays until replaced.
  const external = before?.generator[Symbol.dispose] ? undefined : before?.generator;
  const generator = options.random
    ? externalGenerator(options.random)
    : (external ?? ownGenerator(storage, drivers));
  before?.generator[Symbol.dispose]?.();
  if (storage !== before?.storage) before?.slots.clear(false);
  setState({ storage, drivers, generator, slots: before?.slots ?? new Slots() });
}

function* randomBytes(length: number): Task<Uint8Array> {
  return yield* wait(random(checkUint(length, "The length", MAX_RANDOM)));
}

/**
 * Sets the library up. Calling it again adds drivers, and replaces the storage or the generator if
 * one is given; volatile keys stay.
 */
export const cryptoInit: Sync<typeof init> = /* @__PURE__ */ now(init);

/** {@link cryptoInit} for drivers that answer later. */
export const cryptoInitAsync: Async<typeof cryptoInit> = /* @__PURE__ */ later(init);

/** Wipes every key in memory and forgets the storage and the drivers. Stored keys stay stored. */
export function cryptoFree(): void {
  const before = stateIfAny();
  setState(undefined);
  before?.slots.clear(true);
  before?.generator[Symbol.dispose]?.();
}

/** Up to 16 MiB of random bytes. */
export const generateRandom: Sync<typeof randomBytes> = /* @__PURE__ */ now(randomBytes);
