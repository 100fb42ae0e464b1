import type { Options } from "./types.ts";

/** DTLS. */
export const dtlsOptions: Options = {
  MBEDTLS_SSL_PROTO_DTLS: {
    about: "DTLS 1.2, over datagrams.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_TLS_C",
    needs: ["MBEDTLS_SSL_PROTO_TLS1_2"],
  },
  MBEDTLS_SSL_DTLS_ANTI_REPLAY: {
    about: "Drops records that were seen before.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_DTLS",
  },
  MBEDTLS_SSL_DTLS_HELLO_VERIFY: {
    about: "Makes a client prove its address with a cookie before the server spends anything.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_DTLS",
  },
  MBEDTLS_SSL_COOKIE_C: {
    about: "The built-in maker and checker of those cookies.",
    stock: true,
    byDesign: "The cookies come with MBEDTLS_SSL_DTLS_HELLO_VERIFY.",
  },
  MBEDTLS_SSL_COOKIE_TIMEOUT: {
    about: "The seconds for which a cookie is good.",
    kind: "number",
    default: 60,
  },
  MBEDTLS_SSL_DTLS_CLIENT_PORT_REUSE: {
    about: "Lets a client that restarted connect again from the same port.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_DTLS",
    needs: ["MBEDTLS_SSL_DTLS_HELLO_VERIFY"],
  },
  MBEDTLS_SSL_DTLS_CONNECTION_ID: {
    about: "Connection ids, with which a connection outlives a change of address (RFC 9146).",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_DTLS",
  },
  MBEDTLS_SSL_DTLS_CONNECTION_ID_COMPAT: {
    about: "Speaks the connection ids of draft 5 (1) rather than those of the RFC (0).",
    stock: true,
    kind: "number",
    default: 0,
    range: [0, 1],
    onlyWith: "MBEDTLS_SSL_PROTO_DTLS",
    needs: ["MBEDTLS_SSL_DTLS_CONNECTION_ID"],
    deprecated: true,
  },
  MBEDTLS_SSL_CID_IN_LEN_MAX: {
    about: "The longest connection id in received records.",
    kind: "number",
    default: 32,
    range: [0, 255],
    checkedWith: "MBEDTLS_SSL_DTLS_CONNECTION_ID",
  },
  MBEDTLS_SSL_CID_OUT_LEN_MAX: {
    about: "The longest connection id in sent records.",
    kind: "number",
    default: 32,
    range: [0, 255],
    checkedWith: "MBEDTLS_SSL_DTLS_CONNECTION_ID",
  },
  MBEDTLS_SSL_DTLS_SRTP: {
    about: "Negotiates keys for SRTP (RFC 5764).",
    onlyWith: "MBEDTLS_SSL_PROTO_DTLS",
  },
  MBEDTLS_SSL_DTLS_MAX_BUFFERING: {
    about: "The most bytes kept of handshake messages that came early or in pieces.",
    kind: "number",
    default: 32768,
  },
};
