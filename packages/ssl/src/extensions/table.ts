import {
  MBEDTLS_KEY_EXCHANGE_ECJPAKE_ENABLED,
  MBEDTLS_SSL_ALPN,
  MBEDTLS_SSL_DTLS_CONNECTION_ID,
  MBEDTLS_SSL_DTLS_SRTP,
  MBEDTLS_SSL_ENCRYPT_THEN_MAC,
  MBEDTLS_SSL_EXTENDED_MASTER_SECRET,
  MBEDTLS_SSL_MAX_FRAGMENT_LENGTH,
  MBEDTLS_SSL_PROTO_TLS1_2,
  MBEDTLS_SSL_RECORD_SIZE_LIMIT,
  MBEDTLS_SSL_SERVER_NAME_INDICATION,
  MBEDTLS_SSL_SESSION_TICKETS,
} from "@tinsel/config";
import { CERTIFICATES, GROUPS, TLS12_CURVES } from "../features.ts";
import { ecjpakeKeyPairs } from "../key-exchange/ecjpake.ts";
import { alpn } from "./alpn.ts";
import { connectionId } from "./connection-id.ts";
import { encryptThenMac } from "./encrypt-then-mac.ts";
import { extendedMasterSecret } from "./extended-master-secret.ts";
import type { Extension } from "./extension.ts";
import { maxFragmentLength } from "./max-fragment-length.ts";
import { pointFormats } from "./point-formats.ts";
import { recordSizeLimit } from "./record-size-limit.ts";
import { renegotiationInfo } from "./renegotiation-info.ts";
import { serverName } from "./server-name.ts";
import { sessionTicket } from "./session-ticket.ts";
import { signatureAlgorithms } from "./signature-algorithms.ts";
import { srtp } from "./srtp.ts";
import { supportedGroups } from "./supported-groups.ts";

const TLS12 = MBEDTLS_SSL_PROTO_TLS1_2;

/** In the order in which they are sent and read. The record size limit overrules the next row. */
export const extensions = (): readonly Extension[] => [
  ...(GROUPS ? [supportedGroups] : []),
  ...(MBEDTLS_SSL_RECORD_SIZE_LIMIT ? [recordSizeLimit] : []),
  ...(MBEDTLS_SSL_MAX_FRAGMENT_LENGTH ? [maxFragmentLength] : []),
  ...(MBEDTLS_SSL_SERVER_NAME_INDICATION ? [serverName] : []),
  ...(MBEDTLS_SSL_ALPN ? [alpn] : []),
  ...(TLS12_CURVES ? [pointFormats] : []),
  ...(MBEDTLS_KEY_EXCHANGE_ECJPAKE_ENABLED ? [ecjpakeKeyPairs] : []),
  ...(TLS12 && MBEDTLS_SSL_ENCRYPT_THEN_MAC ? [encryptThenMac] : []),
  ...(TLS12 && MBEDTLS_SSL_EXTENDED_MASTER_SECRET ? [extendedMasterSecret] : []),
  ...(TLS12 && MBEDTLS_SSL_SESSION_TICKETS ? [sessionTicket] : []),
  ...(MBEDTLS_SSL_DTLS_CONNECTION_ID ? [connectionId] : []),
  ...(MBEDTLS_SSL_DTLS_SRTP ? [srtp] : []),
  ...(TLS12 ? [renegotiationInfo] : []),
  ...(CERTIFICATES ? [signatureAlgorithms] : []),
];
