import { isPromise, type MaybePromise, messageOf, type Task, TinselError } from "@tinsel/core";
import { hasCode, hex, unsupported } from "../errors.ts";
import { stateIfAny } from "../state.ts";
import type { Answer, PsaDriver } from "./types.ts";

const NO_DRIVERS: readonly PsaDriver[] = [];

/** The driver that keeps the keys of a location other than 0. */
export const driverAt = (location: number): PsaDriver | undefined =>
  stateIfAny()?.drivers.find((driver) => driver.location === location);

/** Calls into a driver and waits for it. What it throws without a status is a fault of its hardware. */
export function* enter<T>(call: () => MaybePromise<T>): Task<T> {
  try {
    const answer = call();
    return isPromise(answer) ? ((yield answer) as T) : answer;
  } catch (error) {
    if (error instanceof TinselError) throw error;
    const message = `A driver failed: ${messageOf(error)}`;
    throw new TinselError("PSA_ERROR_HARDWARE_FAILURE", message, error);
  }
}

/** The first answer that the drivers of a location give, if any does. */
export function* ask<T>(
  location: number,
  call: (driver: PsaDriver) => Answer<T>,
): Task<T | undefined> {
  for (const driver of stateIfAny()?.drivers ?? NO_DRIVERS) {
    if ((driver.location ?? 0) !== location) continue;
    try {
      const answer = yield* enter(() => call(driver));
      if (answer !== undefined) return answer;
    } catch (error) {
      if (!hasCode(error, "PSA_ERROR_NOT_SUPPORTED")) throw error;
    }
  }
  return undefined;
}

/** Throws for an opaque key, whose material means nothing to the built-in code. */
export function checkTransparent(location: number): void {
  if (location) unsupported(`This use of a key in location ${hex(location)}`);
}

/** A driver's answer, or else that of the built-in code. */
export function* dispatch<T>(
  location: number,
  call: (driver: PsaDriver) => Answer<T>,
  builtIn: () => T,
): Task<T> {
  const answer = stateIfAny()?.drivers.length ? yield* ask(location, call) : undefined;
  if (answer !== undefined) return answer;
  checkTransparent(location);
  return builtIn();
}
