export const SERVER_NAME = 0;
export const MAX_FRAGMENT_LENGTH = 1;
export const SUPPORTED_GROUPS = 10;
export const EC_POINT_FORMATS = 11;
export const SIGNATURE_ALGORITHMS = 13;
export const USE_SRTP = 14;
export const ALPN = 16;
export const PADDING = 21;
export const ENCRYPT_THEN_MAC = 22;
export const EXTENDED_MASTER_SECRET = 23;
export const RECORD_SIZE_LIMIT = 28;
export const SESSION_TICKET = 35;
export const PRE_SHARED_KEY = 41;
export const EARLY_DATA = 42;
export const SUPPORTED_VERSIONS = 43;
export const COOKIE = 44;
export const PSK_KEY_EXCHANGE_MODES = 45;
export const CERTIFICATE_AUTHORITIES = 47;
export const KEY_SHARE = 51;
export const CONNECTION_ID = 54;
/** As devices made for draft-ietf-tls-dtls-connection-id-05 send it. */
export const DRAFT_CONNECTION_ID = 254;
/** As Thread uses it; IANA has assigned no number. */
export const ECJPAKE_KEY_PAIRS = 256;
export const RENEGOTIATION_INFO = 0xff01;
