import type { Options } from "./types.ts";

/** TLS and DTLS. */
export const tlsOptions: Options = {
  MBEDTLS_SSL_TLS_C: {
    about: "TLS: the `ssl` namespace.",
    stock: true,
    needs: [
      "MBEDTLS_SSL_PROTO_TLS1_2 || MBEDTLS_SSL_PROTO_TLS1_3",
      "MBEDTLS_CIPHER_C || MBEDTLS_USE_PSA_CRYPTO",
      "MBEDTLS_MD_C || MBEDTLS_USE_PSA_CRYPTO",
      "MBEDTLS_USE_PSA_CRYPTO ? PSA_WANT_ALG_SHA_256 || PSA_WANT_ALG_SHA_384 : HAS_SHA256 || HAS_SHA384",
    ],
  },
  MBEDTLS_SSL_CLI_C: { about: "The client's side.", stock: true, onlyWith: "MBEDTLS_SSL_TLS_C" },
  MBEDTLS_SSL_SRV_C: { about: "The server's side.", stock: true, onlyWith: "MBEDTLS_SSL_TLS_C" },
  MBEDTLS_SSL_PROTO_TLS1_2: {
    about: "TLS 1.2.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_TLS_C",
    needs: ["HAS_KEY_EXCHANGE"],
  },
  MBEDTLS_SSL_PROTO_TLS1_3: {
    about: "TLS 1.3.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_TLS_C",
    needs: [
      "MBEDTLS_PSA_CRYPTO_CLIENT && PSA_WANT_ALG_HKDF_EXTRACT && PSA_WANT_ALG_HKDF_EXPAND && (PSA_WANT_ALG_SHA_256 || PSA_WANT_ALG_SHA_384)",
      "MBEDTLS_SSL_KEEP_PEER_CERTIFICATE",
    ],
  },
  MBEDTLS_SSL_CIPHERSUITES: {
    about: "The suites to offer and accept, best first, in place of all that the build could run.",
    kind: "suites",
  },
  MBEDTLS_KEY_EXCHANGE_PSK_ENABLED: {
    about: "TLS 1.2 with a pre-shared key alone.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
  },
  MBEDTLS_KEY_EXCHANGE_ECDHE_PSK_ENABLED: {
    about: "TLS 1.2 with a pre-shared key and a fresh ECDH agreement.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
    needs: ["AGREES_ECDH"],
  },
  MBEDTLS_KEY_EXCHANGE_DHE_PSK_ENABLED: {
    about: "TLS 1.2 with a pre-shared key and a fresh Diffie-Hellman agreement.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
    needs: ["MBEDTLS_DHM_C"],
  },
  MBEDTLS_KEY_EXCHANGE_RSA_PSK_ENABLED: {
    about: "TLS 1.2 with a pre-shared key and a secret sent under the server's RSA key.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
    needs: ["MBEDTLS_RSA_C", "MBEDTLS_PKCS1_V15", "MBEDTLS_X509_CRT_PARSE_C", "KNOWS_PEER_AGAIN"],
  },
  MBEDTLS_KEY_EXCHANGE_RSA_ENABLED: {
    about: "TLS 1.2 with a secret sent under the server's RSA key, without forward secrecy.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
    needs: ["MBEDTLS_RSA_C", "MBEDTLS_PKCS1_V15", "MBEDTLS_X509_CRT_PARSE_C", "KNOWS_PEER_AGAIN"],
  },
  MBEDTLS_KEY_EXCHANGE_DHE_RSA_ENABLED: {
    about: "TLS 1.2 with a fresh Diffie-Hellman agreement, signed with RSA.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
    needs: [
      "MBEDTLS_DHM_C",
      "MBEDTLS_RSA_C",
      "MBEDTLS_PKCS1_V15",
      "MBEDTLS_X509_CRT_PARSE_C",
      "KNOWS_PEER_AGAIN",
    ],
  },
  MBEDTLS_KEY_EXCHANGE_ECDHE_RSA_ENABLED: {
    about: "TLS 1.2 with a fresh ECDH agreement, signed with RSA.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
    needs: [
      "AGREES_ECDH",
      "MBEDTLS_RSA_C",
      "MBEDTLS_PKCS1_V15",
      "MBEDTLS_X509_CRT_PARSE_C",
      "KNOWS_PEER_AGAIN",
    ],
  },
  MBEDTLS_KEY_EXCHANGE_ECDHE_ECDSA_ENABLED: {
    about: "TLS 1.2 with a fresh ECDH agreement, signed with ECDSA.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
    needs: ["AGREES_ECDH", "SIGNS_ECDSA", "MBEDTLS_X509_CRT_PARSE_C", "KNOWS_PEER_AGAIN"],
  },
  MBEDTLS_KEY_EXCHANGE_ECDH_ECDSA_ENABLED: {
    about: "TLS 1.2 with the fixed ECDH key of a certificate that ECDSA signed.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
    needs: ["AGREES_ECDH", "SIGNS_ECDSA", "MBEDTLS_X509_CRT_PARSE_C", "KNOWS_PEER_AGAIN"],
  },
  MBEDTLS_KEY_EXCHANGE_ECDH_RSA_ENABLED: {
    about: "TLS 1.2 with the fixed ECDH key of a certificate that RSA signed.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
    needs: ["AGREES_ECDH", "MBEDTLS_RSA_C", "MBEDTLS_X509_CRT_PARSE_C", "KNOWS_PEER_AGAIN"],
  },
  MBEDTLS_KEY_EXCHANGE_ECJPAKE_ENABLED: {
    about: "TLS 1.2 with a password, through EC J-PAKE.",
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
    needs: [
      "MBEDTLS_USE_PSA_CRYPTO ? PSA_WANT_ALG_JPAKE && PSA_WANT_KEY_TYPE_ECC_KEY_PAIR_BASIC && PSA_WANT_ECC_SECP_R1_256 : MBEDTLS_ECJPAKE_C && MBEDTLS_ECP_DP_SECP256R1_ENABLED",
      "HAS_SHA256",
    ],
  },
  MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_EPHEMERAL_ENABLED: {
    about: "TLS 1.3 with certificates.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_3",
    needs: [
      "PSA_WANT_ALG_ECDH || PSA_WANT_ALG_FFDH",
      "MBEDTLS_X509_CRT_PARSE_C",
      "SIGNS_ECDSA || MBEDTLS_PKCS1_V21",
    ],
  },
  MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_PSK_ENABLED: {
    about: "TLS 1.3 with a pre-shared key or a ticket alone, without forward secrecy.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_3",
  },
  MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_PSK_EPHEMERAL_ENABLED: {
    about: "TLS 1.3 with a pre-shared key or a ticket, and a fresh key agreement.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_3",
    needs: ["PSA_WANT_ALG_ECDH || PSA_WANT_ALG_FFDH"],
  },
  MBEDTLS_SSL_TLS1_3_COMPATIBILITY_MODE: {
    about: "Makes TLS 1.3 look like a resumed TLS 1.2 session to middleboxes.",
    stock: true,
  },
  MBEDTLS_SSL_EARLY_DATA: {
    about: "TLS 1.3 data in the client's first flight, which can be replayed.",
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_3",
    needs: [
      "MBEDTLS_SSL_SESSION_TICKETS",
      "MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_PSK_EPHEMERAL_ENABLED || MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_PSK_ENABLED",
    ],
  },
  MBEDTLS_SSL_MAX_EARLY_DATA_SIZE: {
    about: "The most bytes of early data that a server accepts by default.",
    kind: "number",
    default: 1024,
    range: [0, 4294967295],
    checkedWith: "MBEDTLS_SSL_EARLY_DATA && MBEDTLS_SSL_SRV_C",
  },
  MBEDTLS_SSL_ALPN: { about: "Negotiates the application protocol (RFC 7301).", stock: true },
  MBEDTLS_SSL_SERVER_NAME_INDICATION: {
    about: "Tells the server which name the client wants (RFC 6066).",
    stock: true,
    needs: ["MBEDTLS_X509_CRT_PARSE_C"],
  },
  MBEDTLS_SSL_MAX_FRAGMENT_LENGTH: {
    about: "Lets a client ask for smaller records (RFC 6066).",
    stock: true,
  },
  MBEDTLS_SSL_RECORD_SIZE_LIMIT: {
    about: "Lets either side state the largest record it takes (RFC 8449).",
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_3",
  },
  MBEDTLS_SSL_ENCRYPT_THEN_MAC: {
    about: "Puts the MAC outside the encryption in CBC suites (RFC 7366).",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
  },
  MBEDTLS_SSL_EXTENDED_MASTER_SECRET: {
    about: "Binds a TLS 1.2 session's secret to its whole handshake (RFC 7627).",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
  },
  MBEDTLS_SSL_RENEGOTIATION: {
    about: "A new TLS 1.2 handshake on an open connection (RFC 5746).",
    stock: true,
    onlyWith: "MBEDTLS_SSL_PROTO_TLS1_2",
  },
  MBEDTLS_SSL_KEYING_MATERIAL_EXPORT: {
    about: "Derives keys for other uses from a connection (RFC 5705).",
    stock: true,
  },
  MBEDTLS_SSL_KEEP_PEER_CERTIFICATE: {
    about: "Keeps the peer's certificate after the handshake.",
    stock: true,
  },
  MBEDTLS_SSL_CLI_ALLOW_WEAK_CERTIFICATE_VERIFICATION_WITHOUT_HOSTNAME: {
    about: "Lets a client that was given no server name accept a certificate for any name.",
  },
  MBEDTLS_SSL_ASYNC_PRIVATE: {
    about: "Private-key operations that finish later, as on a remote signer.",
    needs: ["MBEDTLS_X509_CRT_PARSE_C"],
    byDesign: "Any key may answer with a promise.",
  },
  MBEDTLS_SSL_ALL_ALERT_MESSAGES: {
    about: "Sends an alert for every fatal error.",
    stock: true,
    byDesign: "Alerts are always sent.",
  },
  MBEDTLS_SSL_CONTEXT_SERIALIZATION: {
    about: "Saves an open DTLS connection as bytes and restores it.",
    stock: true,
    needs: ["TLS_HAS_AEAD"],
  },
  MBEDTLS_SSL_SESSION_TICKETS: { about: "Resumption by ticket (RFC 5077, RFC 8446).", stock: true },
  MBEDTLS_SSL_TICKET_C: {
    about: "The server's keeper of ticket keys.",
    stock: true,
    onlyWith: "MBEDTLS_SSL_SRV_C && MBEDTLS_SSL_SESSION_TICKETS",
    needs: ["TLS_HAS_AEAD"],
  },
  MBEDTLS_SSL_TLS1_3_DEFAULT_NEW_SESSION_TICKETS: {
    about: "The tickets that a TLS 1.3 server sends after a handshake.",
    kind: "number",
    default: 1,
    range: [0, 65535],
  },
  MBEDTLS_SSL_TLS1_3_TICKET_AGE_TOLERANCE: {
    about: "The milliseconds by which a client's idea of a ticket's age may be off.",
    kind: "number",
    default: 6000,
  },
  MBEDTLS_SSL_TLS1_3_TICKET_NONCE_LENGTH: {
    about: "The bytes in a ticket's nonce.",
    kind: "number",
    default: 32,
    range: [0, 255],
  },
  MBEDTLS_SSL_CACHE_C: { about: "The server's cache of TLS 1.2 sessions.", stock: true },
  MBEDTLS_SSL_CACHE_DEFAULT_TIMEOUT: {
    about: "The seconds for which a session stays in the cache.",
    kind: "number",
    default: 86400,
  },
  MBEDTLS_SSL_CACHE_DEFAULT_MAX_ENTRIES: {
    about: "The most sessions in the cache.",
    kind: "number",
    default: 50,
  },
  MBEDTLS_SSL_IN_CONTENT_LEN: {
    about: "The most bytes of content in a received record.",
    kind: "number",
    default: 16384,
    range: [1, 16384],
    checkedWith: "MBEDTLS_SSL_TLS_C",
  },
  MBEDTLS_SSL_OUT_CONTENT_LEN: {
    about: "The most bytes of content in a sent record.",
    kind: "number",
    default: 16384,
    range: [1, 16384],
    checkedWith: "MBEDTLS_SSL_TLS_C",
  },
  MBEDTLS_SSL_VARIABLE_BUFFER_LENGTH: {
    about: "Shrinks a connection's buffers to the agreed record size.",
    needs: ["MBEDTLS_SSL_MAX_FRAGMENT_LENGTH"],
    byDesign: "A connection holds only the bytes that are in transit.",
  },
  MBEDTLS_SSL_CID_TLS1_3_PADDING_GRANULARITY: {
    about: "The multiple to which TLS 1.3 records, and those with a connection id, are padded.",
    kind: "number",
    default: 16,
    range: [1, 16384],
  },
  MBEDTLS_PSK_MAX_LEN: {
    about: "The most bytes in a pre-shared key.",
    kind: "number",
    default: "MBEDTLS_SSL_PROTO_TLS1_3 && HAS_SHA384 ? 48 : 32",
    range: [1, 65535],
  },
  MBEDTLS_DEBUG_C: { about: "Reports a connection's progress to a callback.", stock: true },
  MBEDTLS_SSL_DEBUG_ALL: {
    about: "Also reports why a record was refused, which can leak through timing.",
    byDesign: "An error always names its cause, to this side only.",
  },
};
