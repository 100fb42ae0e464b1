import {
  MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_PSK_ENABLED,
  MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_PSK_EPHEMERAL_ENABLED,
} from "@tinsel/config";
import { badConfig } from "../errors.ts";
import type { CommonOptions, PskMode } from "../options.ts";

/** The numbers of RFC 8446, 4.2.9. */
export const PSK_ALONE = 0;
export const PSK_EPHEMERAL = 1;

const builtModes = (): readonly PskMode[] => [
  ...(MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_PSK_EPHEMERAL_ENABLED ? ["psk_ephemeral" as const] : []),
  ...(MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_PSK_ENABLED ? ["psk" as const] : []),
];

/** The modes in force, best first. Without a PSK, the default keeps resumption forward-secret. */
export function pskModesOf({ pskModes, psk }: CommonOptions & { psk?: unknown }): number[] {
  const built = builtModes();
  return Array.from(pskModes ?? (psk ? built : built.slice(0, 1)), (mode) => {
    if (!built.includes(mode)) badConfig(`The PSK modes of this build are: ${built.join(", ")}.`);
    return mode === "psk" ? PSK_ALONE : PSK_EPHEMERAL;
  });
}
