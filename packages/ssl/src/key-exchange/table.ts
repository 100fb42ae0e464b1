import {
  MBEDTLS_KEY_EXCHANGE_DHE_PSK_ENABLED,
  MBEDTLS_KEY_EXCHANGE_DHE_RSA_ENABLED,
  MBEDTLS_KEY_EXCHANGE_ECDH_ECDSA_ENABLED,
  MBEDTLS_KEY_EXCHANGE_ECDH_RSA_ENABLED,
  MBEDTLS_KEY_EXCHANGE_ECDHE_ECDSA_ENABLED,
  MBEDTLS_KEY_EXCHANGE_ECDHE_PSK_ENABLED,
  MBEDTLS_KEY_EXCHANGE_ECDHE_RSA_ENABLED,
  MBEDTLS_KEY_EXCHANGE_ECJPAKE_ENABLED,
  MBEDTLS_KEY_EXCHANGE_PSK_ENABLED,
  MBEDTLS_KEY_EXCHANGE_RSA_ENABLED,
  MBEDTLS_KEY_EXCHANGE_RSA_PSK_ENABLED,
} from "@tinsel/config";
import { agreeingKey, decryptingKey, signedBy } from "../certificates/tls12.ts";
import * as ids from "../suites/registry.ts";
import { dhe } from "./dhe.ts";
import { staticEcdh } from "./ecdh.ts";
import { ecdhe } from "./ecdhe.ts";
import { ecjpake } from "./ecjpake.ts";
import { rsaTransport } from "./rsa.ts";
import type { KeyExchange } from "./types.ts";

/** The key exchanges of TLS 1.2. ECDH_ECDSA and ECDH_RSA differ only in who signed the certificate. */
export const keyExchanges = (): readonly KeyExchange[] => [
  ...(MBEDTLS_KEY_EXCHANGE_ECDHE_ECDSA_ENABLED
    ? [
        {
          name: "ECDHE_ECDSA",
          ids: ids.ECDHE_ECDSA,
          agreement: ecdhe,
          authentication: signedBy("ec"),
        },
      ]
    : []),
  ...(MBEDTLS_KEY_EXCHANGE_ECDHE_RSA_ENABLED
    ? [{ name: "ECDHE_RSA", ids: ids.ECDHE_RSA, agreement: ecdhe, authentication: signedBy("rsa") }]
    : []),
  ...(MBEDTLS_KEY_EXCHANGE_DHE_RSA_ENABLED
    ? [{ name: "DHE_RSA", ids: ids.DHE_RSA, agreement: dhe, authentication: signedBy("rsa") }]
    : []),
  ...(MBEDTLS_KEY_EXCHANGE_ECDH_ECDSA_ENABLED
    ? [
        {
          name: "ECDH_ECDSA",
          ids: ids.ECDH_ECDSA,
          agreement: staticEcdh,
          authentication: agreeingKey(),
        },
      ]
    : []),
  ...(MBEDTLS_KEY_EXCHANGE_ECDH_RSA_ENABLED
    ? [
        {
          name: "ECDH_RSA",
          ids: ids.ECDH_RSA,
          agreement: staticEcdh,
          authentication: agreeingKey(),
        },
      ]
    : []),
  ...(MBEDTLS_KEY_EXCHANGE_RSA_ENABLED
    ? [{ name: "RSA", ids: ids.RSA, agreement: rsaTransport, authentication: decryptingKey() }]
    : []),
  ...(MBEDTLS_KEY_EXCHANGE_PSK_ENABLED ? [{ name: "PSK", ids: ids.PSK, psk: true }] : []),
  ...(MBEDTLS_KEY_EXCHANGE_ECDHE_PSK_ENABLED
    ? [{ name: "ECDHE_PSK", ids: ids.ECDHE_PSK, psk: true, agreement: ecdhe }]
    : []),
  ...(MBEDTLS_KEY_EXCHANGE_DHE_PSK_ENABLED
    ? [{ name: "DHE_PSK", ids: ids.DHE_PSK, psk: true, agreement: dhe }]
    : []),
  ...(MBEDTLS_KEY_EXCHANGE_RSA_PSK_ENABLED
    ? [
        {
          name: "RSA_PSK",
          ids: ids.RSA_PSK,
          psk: true,
          agreement: rsaTransport,
          authentication: decryptingKey(),
        },
      ]
    : []),
  ...(MBEDTLS_KEY_EXCHANGE_ECJPAKE_ENABLED
    ? [{ name: "ECJPAKE", ids: ids.ECJPAKE, agreement: ecjpake }]
    : []),
];
