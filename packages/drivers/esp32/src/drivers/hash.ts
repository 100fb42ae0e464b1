import {
  MBEDTLS_MD5_ALT,
  MBEDTLS_SHA1_ALT,
  MBEDTLS_SHA256_ALT,
  MBEDTLS_SHA512_ALT,
  TINSEL_ESP32_NO_SHA,
} from "@tinsel/config";
import { type Compression, equalBytes, type HashDriver, wipe } from "@tinsel/core";
import { portableMd5 } from "@tinsel/md/portable";
import type { Chip, ShaName } from "../chips.ts";
import type { Esp32Hal } from "../hal.ts";
import { initialState, isSha, portableSha, stateFromBytes, stateToBytes } from "../sha.ts";
import { call } from "./call.ts";

function hardwareSha(hal: Esp32Hal, { shaResume }: Chip, name: ShaName): Compression {
  const initial = initialState(name);
  const portable = shaResume ? undefined : portableSha(name);
  return (state, data, start, end) => {
    const before = stateToBytes(state);
    // Whether a message has just begun is no secret. The first ESP32 can only begin one.
    const first = equalBytes(before, initial);
    if (portable && !first) {
      wipe(before);
      return portable(state, data, start, end);
    }
    const run = (): Uint8Array =>
      hal.shaBlocks(name, first ? undefined : before, data.subarray(start, end));
    const after = call(before.length, run, before);
    stateFromBytes(state, after);
    wipe(after);
  };
}

function isTakenAway(name: ShaName): boolean {
  if (name === "SHA1") return MBEDTLS_SHA1_ALT;
  return name === "SHA224" || name === "SHA256" ? MBEDTLS_SHA256_ALT : MBEDTLS_SHA512_ALT;
}

/** SHA on the accelerator, and the portable code for whatever else an `_ALT` option took away. */
export function hashDriver(hal: Esp32Hal, chip: Chip): HashDriver {
  return {
    compression(name) {
      if (!isSha(name)) return MBEDTLS_MD5_ALT && name === "MD5" ? portableMd5() : undefined;
      if (!TINSEL_ESP32_NO_SHA && chip.sha.includes(name)) return hardwareSha(hal, chip, name);
      return isTakenAway(name) ? portableSha(name) : undefined;
    },
  };
}
