import {
  MBEDTLS_KEY_EXCHANGE_ECJPAKE_ENABLED,
  MBEDTLS_SSL_ALPN,
  MBEDTLS_SSL_DTLS_CONNECTION_ID,
  MBEDTLS_SSL_DTLS_HELLO_VERIFY,
  MBEDTLS_SSL_DTLS_SRTP,
  MBEDTLS_SSL_EARLY_DATA,
  MBEDTLS_SSL_EXTENDED_MASTER_SECRET,
  MBEDTLS_SSL_MAX_FRAGMENT_LENGTH,
  MBEDTLS_SSL_RECORD_SIZE_LIMIT,
  MBEDTLS_SSL_RENEGOTIATION,
  MBEDTLS_SSL_SERVER_NAME_INDICATION,
  MBEDTLS_SSL_SESSION_TICKETS,
} from "@tinsel/config";
import { fail } from "@tinsel/core";
import { CERTIFICATES } from "./features.ts";

export function notBuilt(what: string): never {
  return fail("MBEDTLS_ERR_SSL_FEATURE_UNAVAILABLE", `This build or connection has no ${what}.`);
}

/** An option that a build would pass over is refused, since its user relies on it. */
export function checkOptionsAreBuilt(options: object): void {
  const lacking = [
    CERTIFICATES || "cert",
    MBEDTLS_KEY_EXCHANGE_ECJPAKE_ENABLED || "ecjpake",
    MBEDTLS_SSL_ALPN || "alpn",
    MBEDTLS_SSL_DTLS_CONNECTION_ID || "connectionId",
    MBEDTLS_SSL_DTLS_HELLO_VERIFY || "cookies",
    MBEDTLS_SSL_DTLS_SRTP || "srtp",
    MBEDTLS_SSL_EARLY_DATA || "earlyData",
    MBEDTLS_SSL_EXTENDED_MASTER_SECRET || "extendedMasterSecret",
    MBEDTLS_SSL_MAX_FRAGMENT_LENGTH || "maxFragmentLength",
    MBEDTLS_SSL_RECORD_SIZE_LIMIT || "recordSizeLimit",
    MBEDTLS_SSL_RENEGOTIATION || "renegotiation",
    MBEDTLS_SSL_SERVER_NAME_INDICATION || "sni",
    MBEDTLS_SSL_SESSION_TICKETS || "tickets",
  ];
  for (const [name, value] of Object.entries(options)) {
    if (value && lacking.includes(name)) notBuilt(`\`${name}\``);
  }
}
