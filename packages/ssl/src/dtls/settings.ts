import { MBEDTLS_SSL_CID_IN_LEN_MAX, MBEDTLS_SSL_DTLS_CONNECTION_ID } from "@tinsel/config";
import { inRange } from "../errors.ts";
import type { Settings } from "../settings.ts";

/** The options that only DTLS has, checked and with their defaults. */
export interface DatagramSettings {
  readonly common: Settings;
  readonly mtu: number;
  readonly initialWait: number;
  readonly maxWait: number;
  readonly attempts: number;
  /** Of our connection IDs. Absent where the extension is not used. */
  readonly idLength?: number;
}

export function datagramSettings(common: Settings): DatagramSettings {
  const { mtu = 1200, retransmission = {}, connectionId, badMacLimit } = common.options;
  const { initial = 1000, max = Math.max(initial, 60_000), attempts = 6 } = retransmission;
  if (badMacLimit !== undefined) inRange("badMacLimit", badMacLimit, 1);
  const defaultLength = common.isClient ? 0 : Math.min(8, MBEDTLS_SSL_CID_IN_LEN_MAX);
  const idLength = connectionId === true ? defaultLength : connectionId;
  return {
    common,
    mtu: inRange("mtu", mtu, 128, 65507),
    initialWait: inRange("retransmission.initial", initial, 1),
    maxWait: inRange("retransmission.max", max, initial),
    attempts: inRange("retransmission.attempts", attempts, 0),
    idLength:
      MBEDTLS_SSL_DTLS_CONNECTION_ID && typeof idLength === "number"
        ? inRange("connectionId", idLength, 0, MBEDTLS_SSL_CID_IN_LEN_MAX)
        : undefined,
  };
}
