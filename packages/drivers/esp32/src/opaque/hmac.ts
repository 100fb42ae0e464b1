import { concatAll, copyBytes, fail, wipe } from "@tinsel/core";
import {
  ALG_FULL_LENGTH_MAC,
  ALG_HMAC,
  ALG_SHA_256,
  type DriverKey,
  KEY_TYPE_HMAC,
  type PsaDriver,
} from "@tinsel/psa-core";
import { call } from "../drivers/call.ts";
import type { Esp32Hal } from "../hal.ts";
import { readReference } from "./reference.ts";
import { KEY_LOCATION_ESP32_HMAC, keeper } from "./shared.ts";

/** `esp_hmac_calculate` takes a whole message, so its parts wait in memory, up to this much. */
const MAX_PARTS = 65536;

const isSupported = (algorithm: number): boolean =>
  ALG_FULL_LENGTH_MAC(algorithm) === ALG_HMAC(ALG_SHA_256);

/** HMAC-SHA-256 under eFuse keys of the purpose `HMAC_UP`. */
export function hmacDriver(hal: Esp32Hal): PsaDriver {
  const mac = ({ material }: DriverKey, message: Uint8Array): Uint8Array =>
    call(32, () => hal.hmacCalculate(readReference(material).keyBlock, message));
  return {
    name: "esp32-hmac",
    location: KEY_LOCATION_ESP32_HMAC,
    ...keeper(KEY_TYPE_HMAC, () => 256),
    macCompute: (key, algorithm, input) => (isSupported(algorithm) ? mac(key, input) : undefined),
    macSetup(key, algorithm) {
      if (!isSupported(algorithm)) return undefined;
      const parts: Uint8Array[] = [];
      let length = 0;
      return {
        update(input) {
          length += input.length;
          if (length > MAX_PARTS) {
            fail("PSA_ERROR_INSUFFICIENT_MEMORY", "An eFuse key takes up to 64 KiB in parts.");
          }
          if (input.length) parts.push(copyBytes(input));
        },
        finish() {
          const message = concatAll(parts);
          parts.push(message);
          return mac(key, message);
        },
        abort: () => parts.forEach((part) => void wipe(part)),
      };
    },
  };
}
