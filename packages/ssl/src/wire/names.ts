// Names for messages and traces. A build without the feature shows a number in place of its names.
import { MBEDTLS_SSL_PROTO_TLS1_3 } from "@tinsel/config";
import { CERTIFICATES } from "../features.ts";

type Names = Readonly<Record<number, string | undefined>>;

export function messageName(type: number): string {
  const names: Names = {
    0: "HelloRequest",
    1: "ClientHello",
    2: "ServerHello",
    3: "HelloVerifyRequest",
    4: "NewSessionTicket",
    11: "Certificate",
    12: "ServerKeyExchange",
    14: "ServerHelloDone",
    16: "ClientKeyExchange",
    20: "Finished",
    ...(CERTIFICATES && { 13: "CertificateRequest", 15: "CertificateVerify" }),
    ...(MBEDTLS_SSL_PROTO_TLS1_3 && {
      5: "EndOfEarlyData",
      8: "EncryptedExtensions",
      24: "KeyUpdate",
    }),
  };
  return names[type] ?? `message ${type}`;
}

/** What is being read: its name, or the type of a message, or the type of an extension in a list. */
export type Subject = string | number | readonly [extension: number];

export function subjectName(subject: Subject): string {
  if (typeof subject === "string") return subject;
  return typeof subject === "number" ? `peer's ${messageName(subject)}` : `extension ${subject}`;
}

export function alertName(alert: number): string {
  const names: Names = {
    0: "close_notify",
    10: "unexpected_message",
    20: "bad_record_mac",
    22: "record_overflow",
    40: "handshake_failure",
    47: "illegal_parameter",
    50: "decode_error",
    51: "decrypt_error",
    70: "protocol_version",
    80: "internal_error",
    110: "unsupported_extension",
    115: "unknown_psk_identity",
    ...(CERTIFICATES && {
      42: "bad_certificate",
      43: "unsupported_certificate",
      44: "certificate_revoked",
      45: "certificate_expired",
      46: "certificate_unknown",
      48: "unknown_ca",
      49: "access_denied",
      71: "insufficient_security",
      86: "inappropriate_fallback",
      90: "user_canceled",
      100: "no_renegotiation",
      109: "missing_extension",
      112: "unrecognized_name",
      116: "certificate_required",
      120: "no_application_protocol",
    }),
  };
  return names[alert] ?? `${alert}`;
}

/** A suite, group or version number as its RFC writes it. */
export function hex16(id: number): string {
  return `0x${id.toString(16).padStart(4, "0")}`;
}

/** Ids in a message, by name where a row has one, and no more than fit on a screen. */
export function listOf(
  ids: readonly number[],
  rows: readonly { readonly id: number; readonly name: string }[],
): string {
  const shown = ids.slice(0, 32).map((id) => rows.find((row) => row.id === id)?.name ?? hex16(id));
  const more = ids.length - shown.length;
  return (shown.join(", ") || "none") + (more ? ` and ${more} more` : "");
}
