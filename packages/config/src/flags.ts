// Generated from the catalogue and configs/full.h by `npm run update -w tools/config-gen`.

/** Warns about deprecated options. */
export const MBEDTLS_DEPRECATED_WARNING: boolean = false;
/** Refuses deprecated options. */
export const MBEDTLS_DEPRECATED_REMOVED: boolean = false;
/** Allows tuned low-level code, which here is the WebAssembly kernels. */
export const MBEDTLS_HAVE_ASM: boolean = true;
/** Uses the AES instructions of x86 processors, which Tinsel reaches through libcrypto. */
export const MBEDTLS_AESNI_C: boolean = true;
/** Uses the AES instructions of Armv8 processors, which Tinsel reaches through libcrypto. */
export const MBEDTLS_AESCE_C: boolean = true;
/** Includes (1) or leaves out (0) the WebAssembly kernels. */
export const TINSEL_WASM: boolean = true;
/** Includes (1) or leaves out (0) the driver for the system's libcrypto. */
export const TINSEL_FFI: boolean = true;
/** Uses the AES unit of VIA processors. */
export const MBEDTLS_PADLOCK_C: boolean = true;
/** Lets 32-bit x86 multiplication use SSE2. */
export const MBEDTLS_HAVE_SSE2: boolean = false;
/** Avoids double-width division. */
export const MBEDTLS_NO_UDBL_DIVISION: boolean = false;
/** Avoids 64-bit products where a processor makes them slowly or in varying time. */
export const MBEDTLS_NO_64BIT_MULTIPLICATION: boolean = false;
/** The host has a clock, for the ages of sessions, tickets and cookies. */
export const MBEDTLS_HAVE_TIME: boolean = true;
/** The clock knows the date, so that certificates can expire. */
export const MBEDTLS_HAVE_TIME_DATE: boolean = true;
/** Functions that read and write files. The `browser` and `bare` targets have none. */
export const MBEDTLS_FS_IO: boolean = true;
/** TCP and UDP sockets: the `net` namespace. The `browser` and `bare` targets have none. */
export const MBEDTLS_NET_C: boolean = true;
/** Timers, for DTLS retransmission. */
export const MBEDTLS_TIMING_C: boolean = true;
/** Your own timers in place of the built-in ones. */
export const MBEDTLS_TIMING_ALT: boolean = false;
/** A `selfTest()` with known answers in each namespace that has algorithms. */
export const MBEDTLS_SELF_TEST: boolean = true;
/** The `version` namespace, with Tinsel's version and that of Mbed TLS which it follows. */
export const MBEDTLS_VERSION_C: boolean = true;
/** `version.features` and `version.hasFeature(name)`: the options of the build. */
export const MBEDTLS_VERSION_FEATURES: boolean = true;
/** Text in errors. Without it, most errors of a `bare` build have only their code. */
export const MBEDTLS_ERROR_C: boolean = true;
/** A stand-in for the error text function when that module is off. */
export const MBEDTLS_ERROR_STRERROR_DUMMY: boolean = true;
/** Locks around state that threads share. */
export const MBEDTLS_THREADING_C: boolean = false;
/** Takes the locks from POSIX threads. */
export const MBEDTLS_THREADING_PTHREAD: boolean = false;
/** Takes the locks from the application. */
export const MBEDTLS_THREADING_ALT: boolean = false;
/** HMAC, and the look-up of hashes by name. */
export const MBEDTLS_MD_C: boolean = true;
/** MD5, which is broken. Old key files need it. */
export const MBEDTLS_MD5_C: boolean = true;
/** RIPEMD-160. */
export const MBEDTLS_RIPEMD160_C: boolean = true;
/** SHA-1, whose collisions are practical. */
export const MBEDTLS_SHA1_C: boolean = true;
/** SHA-224. */
export const MBEDTLS_SHA224_C: boolean = true;
/** SHA-256. */
export const MBEDTLS_SHA256_C: boolean = true;
/** SHA-384. */
export const MBEDTLS_SHA384_C: boolean = true;
/** SHA-512. */
export const MBEDTLS_SHA512_C: boolean = true;
/** SHA-3 in its four sizes, and SHAKE. */
export const MBEDTLS_SHA3_C: boolean = true;
/** Trades SHA-256's speed for size. */
export const MBEDTLS_SHA256_SMALLER: boolean = false;
/** Trades SHA-512's speed for size. */
export const MBEDTLS_SHA512_SMALLER: boolean = false;
/** HKDF (RFC 5869). */
export const MBEDTLS_HKDF_C: boolean = true;
/** PBKDF2, and PBES2 for encrypted keys (RFC 8018). */
export const MBEDTLS_PKCS5_C: boolean = true;
/** The password-based derivation and encryption of PKCS#12 (RFC 7292). */
export const MBEDTLS_PKCS12_C: boolean = true;
/** The pool that gathers entropy from its sources. */
export const MBEDTLS_ENTROPY_C: boolean = true;
/** Makes the pool use SHA-256 even where SHA-512 is there. */
export const MBEDTLS_ENTROPY_FORCE_SHA256: boolean = false;
/** A stored seed as a source, renewed at each start. */
export const MBEDTLS_ENTROPY_NV_SEED: boolean = false;
/** A hardware generator of yours as a source. */
export const MBEDTLS_ENTROPY_HARDWARE_ALT: boolean = false;
/** Never uses the host's generator. Supply one with `setPlatform({ random })`. */
export const MBEDTLS_NO_PLATFORM_ENTROPY: boolean = false;
/** Starts with no source at all. Supply one with `setPlatform({ random })`. */
export const MBEDTLS_NO_DEFAULT_ENTROPY_SOURCES: boolean = false;
/** The most sources that a pool takes. */
export const MBEDTLS_ENTROPY_MAX_SOURCES: number = 20;
/** The most bytes taken from a source at a time. */
export const MBEDTLS_ENTROPY_MAX_GATHER: number = 128;
/** The bytes that the hardware source must give before the pool gives any. */
export const MBEDTLS_ENTROPY_MIN_HARDWARE: number = 32;
/** The AES-based random generator of NIST SP 800-90A. */
export const MBEDTLS_CTR_DRBG_C: boolean = true;
/** Runs CTR_DRBG on AES-128 rather than AES-256. */
export const MBEDTLS_CTR_DRBG_USE_128_BIT_KEY: boolean = false;
/** The bytes of entropy in each seeding of CTR_DRBG. */
export const MBEDTLS_CTR_DRBG_ENTROPY_LEN: number = 48;
/** The requests after which CTR_DRBG reseeds. */
export const MBEDTLS_CTR_DRBG_RESEED_INTERVAL: number = 10000;
/** The most bytes of additional input to CTR_DRBG. */
export const MBEDTLS_CTR_DRBG_MAX_INPUT: number = 256;
/** The most bytes in one request to CTR_DRBG. */
export const MBEDTLS_CTR_DRBG_MAX_REQUEST: number = 1024;
/** The most bytes of seed material for CTR_DRBG. */
export const MBEDTLS_CTR_DRBG_MAX_SEED_INPUT: number = 384;
/** The HMAC-based random generator of NIST SP 800-90A. */
export const MBEDTLS_HMAC_DRBG_C: boolean = true;
/** The requests after which HMAC_DRBG reseeds. */
export const MBEDTLS_HMAC_DRBG_RESEED_INTERVAL: number = 10000;
/** The most bytes of additional input to HMAC_DRBG. */
export const MBEDTLS_HMAC_DRBG_MAX_INPUT: number = 256;
/** The most bytes in one request to HMAC_DRBG. */
export const MBEDTLS_HMAC_DRBG_MAX_REQUEST: number = 1024;
/** The most bytes of seed material for HMAC_DRBG. */
export const MBEDTLS_HMAC_DRBG_MAX_SEED_INPUT: number = 384;
/** The look-up of ciphers and modes by name. */
export const MBEDTLS_CIPHER_C: boolean = true;
/** AES. */
export const MBEDTLS_AES_C: boolean = true;
/** Refuses AES keys of 192 and 256 bits. */
export const MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH: boolean = false;
/** Keeps AES's tables in read-only memory. */
export const MBEDTLS_AES_ROM_TABLES: boolean = false;
/** Keeps a quarter of AES's tables. */
export const MBEDTLS_AES_FEWER_TABLES: boolean = false;
/** ARIA (RFC 5794). */
export const MBEDTLS_ARIA_C: boolean = true;
/** Camellia (RFC 3713). */
export const MBEDTLS_CAMELLIA_C: boolean = true;
/** Keeps one of Camellia's four S-boxes. */
export const MBEDTLS_CAMELLIA_SMALL_MEMORY: boolean = false;
/** DES and Triple DES, both obsolete. Old key files need them. */
export const MBEDTLS_DES_C: boolean = true;
/** The ChaCha20 stream cipher (RFC 8439). */
export const MBEDTLS_CHACHA20_C: boolean = true;
/** The Poly1305 one-time MAC (RFC 8439). */
export const MBEDTLS_POLY1305_C: boolean = true;
/** The ChaCha20-Poly1305 AEAD (RFC 8439). */
export const MBEDTLS_CHACHAPOLY_C: boolean = true;
/** The GCM AEAD mode. */
export const MBEDTLS_GCM_C: boolean = true;
/** Trades memory for GHASH's speed. */
export const MBEDTLS_GCM_LARGE_TABLE: boolean = false;
/** The CCM and CCM* AEAD modes. */
export const MBEDTLS_CCM_C: boolean = true;
/** CMAC (NIST SP 800-38B) and AES-CMAC-PRF-128. */
export const MBEDTLS_CMAC_C: boolean = true;
/** Key wrapping, with and without padding (NIST SP 800-38F). */
export const MBEDTLS_NIST_KW_C: boolean = true;
/** Leaves out the block ciphers' inverse direction, which CTR, CCM and GCM never use. */
export const MBEDTLS_BLOCK_CIPHER_NO_DECRYPT: boolean = false;
/** The CBC mode. */
export const MBEDTLS_CIPHER_MODE_CBC: boolean = true;
/** The CFB mode. */
export const MBEDTLS_CIPHER_MODE_CFB: boolean = true;
/** The CTR mode. */
export const MBEDTLS_CIPHER_MODE_CTR: boolean = true;
/** The OFB mode. */
export const MBEDTLS_CIPHER_MODE_OFB: boolean = true;
/** The XTS mode, for storage. */
export const MBEDTLS_CIPHER_MODE_XTS: boolean = true;
/** The TLS suites that authenticate but do not encrypt. */
export const MBEDTLS_CIPHER_NULL_CIPHER: boolean = true;
/** CBC padding whose every byte is its length. */
export const MBEDTLS_CIPHER_PADDING_PKCS7: boolean = true;
/** CBC padding of a one bit and then zeros (ISO/IEC 7816-4). */
export const MBEDTLS_CIPHER_PADDING_ONE_AND_ZEROS: boolean = true;
/** CBC padding of zeros and then its length (ANSI X9.23). */
export const MBEDTLS_CIPHER_PADDING_ZEROS_AND_LEN: boolean = true;
/** CBC padding of zeros alone, which cannot always be told from data. */
export const MBEDTLS_CIPHER_PADDING_ZEROS: boolean = true;
/** Arithmetic on big numbers. */
export const MBEDTLS_BIGNUM_C: boolean = true;
/** The most bytes in a modulus, and so the largest RSA key or Diffie-Hellman group. */
export const MBEDTLS_MPI_MAX_SIZE: number = 1024;
/** The widest window, in bits, of modular exponentiation. */
export const MBEDTLS_MPI_WINDOW_SIZE: number = 3;
/** Prime generation, and with it RSA key generation. */
export const MBEDTLS_GENPRIME: boolean = true;
/** RSA. */
export const MBEDTLS_RSA_C: boolean = true;
/** Does private RSA operations without the Chinese remainder theorem, at a quarter of the speed. */
export const MBEDTLS_RSA_NO_CRT: boolean = false;
/** The smallest RSA key that may be generated. */
export const MBEDTLS_RSA_GEN_KEY_MIN_BITS: number = 1024;
/** RSA signatures and encryption with the padding of PKCS#1 v1.5. */
export const MBEDTLS_PKCS1_V15: boolean = true;
/** RSA-PSS signatures and RSA-OAEP encryption. */
export const MBEDTLS_PKCS1_V21: boolean = true;
/** Diffie-Hellman over finite fields. */
export const MBEDTLS_DHM_C: boolean = true;
/** Arithmetic on elliptic curves. */
export const MBEDTLS_ECP_C: boolean = true;
/** The curve NIST P-192. */
export const MBEDTLS_ECP_DP_SECP192R1_ENABLED: boolean = true;
/** The curve NIST P-224. */
export const MBEDTLS_ECP_DP_SECP224R1_ENABLED: boolean = true;
/** The curve NIST P-256. */
export const MBEDTLS_ECP_DP_SECP256R1_ENABLED: boolean = true;
/** The curve NIST P-384. */
export const MBEDTLS_ECP_DP_SECP384R1_ENABLED: boolean = true;
/** The curve NIST P-521. */
export const MBEDTLS_ECP_DP_SECP521R1_ENABLED: boolean = true;
/** The curve secp192k1. */
export const MBEDTLS_ECP_DP_SECP192K1_ENABLED: boolean = true;
/** The curve secp224k1. */
export const MBEDTLS_ECP_DP_SECP224K1_ENABLED: boolean = true;
/** The curve secp256k1. */
export const MBEDTLS_ECP_DP_SECP256K1_ENABLED: boolean = true;
/** The curve brainpoolP256r1. */
export const MBEDTLS_ECP_DP_BP256R1_ENABLED: boolean = true;
/** The curve brainpoolP384r1. */
export const MBEDTLS_ECP_DP_BP384R1_ENABLED: boolean = true;
/** The curve brainpoolP512r1. */
export const MBEDTLS_ECP_DP_BP512R1_ENABLED: boolean = true;
/** Curve25519, for X25519. */
export const MBEDTLS_ECP_DP_CURVE25519_ENABLED: boolean = true;
/** Curve448, for X448. */
export const MBEDTLS_ECP_DP_CURVE448_ENABLED: boolean = true;
/** Faster reduction modulo the NIST primes. */
export const MBEDTLS_ECP_NIST_OPTIM: boolean = true;
/** The widest window, in bits, of point multiplication. */
export const MBEDTLS_ECP_WINDOW_SIZE: number = 4;
/** Keeps (1) or does without (0) a table of multiples of each curve's generator. */
export const MBEDTLS_ECP_FIXED_POINT_OPTIM: number = 1;
/** Curve operations that pause after a budget of work and go on later. */
export const MBEDTLS_ECP_RESTARTABLE: boolean = true;
/** Runs curves on fixed-width numbers. */
export const MBEDTLS_ECP_WITH_MPI_UINT: boolean = false;
/** Diffie-Hellman on curves, X25519 and X448 among them. */
export const MBEDTLS_ECDH_C: boolean = true;
/** Takes X25519 from Project Everest's verified code. */
export const MBEDTLS_ECDH_VARIANT_EVEREST_ENABLED: boolean = false;
/** ECDSA signatures. */
export const MBEDTLS_ECDSA_C: boolean = true;
/** Derives ECDSA's nonce from the key and the message (RFC 6979). */
export const MBEDTLS_ECDSA_DETERMINISTIC: boolean = true;
/** EC J-PAKE, the password-based key agreement of Thread. */
export const MBEDTLS_ECJPAKE_C: boolean = true;
/** Checks hash-based LMS signatures (RFC 8554). */
export const MBEDTLS_LMS_C: boolean = true;
/** Makes LMS keys and signatures. */
export const MBEDTLS_LMS_PRIVATE: boolean = true;
/** Ed25519 signatures (RFC 8032), in keys, certificates and TLS. */
export const TINSEL_ED25519: boolean = true;
/** ML-KEM-768 (FIPS 203), and the X25519MLKEM768 group of TLS 1.3. */
export const TINSEL_MLKEM: boolean = true;
/** One interface to keys of every type. */
export const MBEDTLS_PK_C: boolean = true;
/** Reads public and private keys. */
export const MBEDTLS_PK_PARSE_C: boolean = true;
/** Reads keys that spell out their curve's parameters rather than name it. */
export const MBEDTLS_PK_PARSE_EC_EXTENDED: boolean = true;
/** Reads keys whose point is compressed. */
export const MBEDTLS_PK_PARSE_EC_COMPRESSED: boolean = true;
/** Writes public and private keys. */
export const MBEDTLS_PK_WRITE_C: boolean = true;
/** RSA keys whose private operations happen elsewhere. */
export const MBEDTLS_PK_RSA_ALT_SUPPORT: boolean = true;
/** Reads DER. */
export const MBEDTLS_ASN1_PARSE_C: boolean = true;
/** Writes DER. */
export const MBEDTLS_ASN1_WRITE_C: boolean = true;
/** The names and meanings of object identifiers. */
export const MBEDTLS_OID_C: boolean = true;
/** Base64. */
export const MBEDTLS_BASE64_C: boolean = true;
/** Reads PEM. Without it, keys and certificates must be DER. */
export const MBEDTLS_PEM_PARSE_C: boolean = true;
/** Writes PEM. */
export const MBEDTLS_PEM_WRITE_C: boolean = true;
/** What the readers of certificates, revocation lists and requests have in common. */
export const MBEDTLS_X509_USE_C: boolean = true;
/** Reads certificates and verifies chains. */
export const MBEDTLS_X509_CRT_PARSE_C: boolean = true;
/** Reads revocation lists. */
export const MBEDTLS_X509_CRL_PARSE_C: boolean = true;
/** Reads certificate requests. */
export const MBEDTLS_X509_CSR_PARSE_C: boolean = true;
/** What the writers of certificates and requests have in common. */
export const MBEDTLS_X509_CREATE_C: boolean = true;
/** Writes certificates. */
export const MBEDTLS_X509_CRT_WRITE_C: boolean = true;
/** Writes certificate requests. */
export const MBEDTLS_X509_CSR_WRITE_C: boolean = true;
/** Certificates, lists and requests that are signed with RSA-PSS. */
export const MBEDTLS_X509_RSASSA_PSS_SUPPORT: boolean = true;
/** Looks trusted roots up on demand rather than holding them in a list. */
export const MBEDTLS_X509_TRUSTED_CERTIFICATE_CALLBACK: boolean = true;
/** Leaves out the functions that describe a certificate in text. */
export const MBEDTLS_X509_REMOVE_INFO: boolean = false;
/** The most intermediate certificates in a chain. */
export const MBEDTLS_X509_MAX_INTERMEDIATE_CA: number = 8;
/** The longest path of a file in a folder of certificates. */
export const MBEDTLS_X509_MAX_FILE_PATH_LEN: number = 512;
/** Reads and verifies PKCS#7 signed data. */
export const MBEDTLS_PKCS7_C: boolean = true;
/** TLS: the `ssl` namespace. */
export const MBEDTLS_SSL_TLS_C: boolean = true;
/** The client's side. */
export const MBEDTLS_SSL_CLI_C: boolean = true;
/** The server's side. */
export const MBEDTLS_SSL_SRV_C: boolean = true;
/** TLS 1.2. */
export const MBEDTLS_SSL_PROTO_TLS1_2: boolean = true;
/** TLS 1.3. */
export const MBEDTLS_SSL_PROTO_TLS1_3: boolean = true;
/** The suites to offer and accept, best first, in place of all that the build could run. */
export const MBEDTLS_SSL_CIPHERSUITES: readonly number[] | undefined = undefined;
/** TLS 1.2 with a pre-shared key alone. */
export const MBEDTLS_KEY_EXCHANGE_PSK_ENABLED: boolean = true;
/** TLS 1.2 with a pre-shared key and a fresh ECDH agreement. */
export const MBEDTLS_KEY_EXCHANGE_ECDHE_PSK_ENABLED: boolean = true;
/** TLS 1.2 with a pre-shared key and a fresh Diffie-Hellman agreement. */
export const MBEDTLS_KEY_EXCHANGE_DHE_PSK_ENABLED: boolean = true;
/** TLS 1.2 with a pre-shared key and a secret sent under the server's RSA key. */
export const MBEDTLS_KEY_EXCHANGE_RSA_PSK_ENABLED: boolean = true;
/** TLS 1.2 with a secret sent under the server's RSA key, without forward secrecy. */
export const MBEDTLS_KEY_EXCHANGE_RSA_ENABLED: boolean = true;
/** TLS 1.2 with a fresh Diffie-Hellman agreement, signed with RSA. */
export const MBEDTLS_KEY_EXCHANGE_DHE_RSA_ENABLED: boolean = true;
/** TLS 1.2 with a fresh ECDH agreement, signed with RSA. */
export const MBEDTLS_KEY_EXCHANGE_ECDHE_RSA_ENABLED: boolean = true;
/** TLS 1.2 with a fresh ECDH agreement, signed with ECDSA. */
export const MBEDTLS_KEY_EXCHANGE_ECDHE_ECDSA_ENABLED: boolean = true;
/** TLS 1.2 with the fixed ECDH key of a certificate that ECDSA signed. */
export const MBEDTLS_KEY_EXCHANGE_ECDH_ECDSA_ENABLED: boolean = true;
/** TLS 1.2 with the fixed ECDH key of a certificate that RSA signed. */
export const MBEDTLS_KEY_EXCHANGE_ECDH_RSA_ENABLED: boolean = true;
/** TLS 1.2 with a password, through EC J-PAKE. */
export const MBEDTLS_KEY_EXCHANGE_ECJPAKE_ENABLED: boolean = true;
/** TLS 1.3 with certificates. */
export const MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_EPHEMERAL_ENABLED: boolean = true;
/** TLS 1.3 with a pre-shared key or a ticket alone, without forward secrecy. */
export const MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_PSK_ENABLED: boolean = true;
/** TLS 1.3 with a pre-shared key or a ticket, and a fresh key agreement. */
export const MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_PSK_EPHEMERAL_ENABLED: boolean = true;
/** Makes TLS 1.3 look like a resumed TLS 1.2 session to middleboxes. */
export const MBEDTLS_SSL_TLS1_3_COMPATIBILITY_MODE: boolean = true;
/** TLS 1.3 data in the client's first flight, which can be replayed. */
export const MBEDTLS_SSL_EARLY_DATA: boolean = true;
/** The most bytes of early data that a server accepts by default. */
export const MBEDTLS_SSL_MAX_EARLY_DATA_SIZE: number = 1024;
/** Negotiates the application protocol (RFC 7301). */
export const MBEDTLS_SSL_ALPN: boolean = true;
/** Tells the server which name the client wants (RFC 6066). */
export const MBEDTLS_SSL_SERVER_NAME_INDICATION: boolean = true;
/** Lets a client ask for smaller records (RFC 6066). */
export const MBEDTLS_SSL_MAX_FRAGMENT_LENGTH: boolean = true;
/** Lets either side state the largest record it takes (RFC 8449). */
export const MBEDTLS_SSL_RECORD_SIZE_LIMIT: boolean = true;
/** Puts the MAC outside the encryption in CBC suites (RFC 7366). */
export const MBEDTLS_SSL_ENCRYPT_THEN_MAC: boolean = true;
/** Binds a TLS 1.2 session's secret to its whole handshake (RFC 7627). */
export const MBEDTLS_SSL_EXTENDED_MASTER_SECRET: boolean = true;
/** A new TLS 1.2 handshake on an open connection (RFC 5746). */
export const MBEDTLS_SSL_RENEGOTIATION: boolean = true;
/** Derives keys for other uses from a connection (RFC 5705). */
export const MBEDTLS_SSL_KEYING_MATERIAL_EXPORT: boolean = true;
/** Keeps the peer's certificate after the handshake. */
export const MBEDTLS_SSL_KEEP_PEER_CERTIFICATE: boolean = true;
/** Lets a client that was given no server name accept a certificate for any name. */
export const MBEDTLS_SSL_CLI_ALLOW_WEAK_CERTIFICATE_VERIFICATION_WITHOUT_HOSTNAME: boolean = false;
/** Private-key operations that finish later, as on a remote signer. */
export const MBEDTLS_SSL_ASYNC_PRIVATE: boolean = true;
/** Sends an alert for every fatal error. */
export const MBEDTLS_SSL_ALL_ALERT_MESSAGES: boolean = true;
/** Saves an open DTLS connection as bytes and restores it. */
export const MBEDTLS_SSL_CONTEXT_SERIALIZATION: boolean = true;
/** Resumption by ticket (RFC 5077, RFC 8446). */
export const MBEDTLS_SSL_SESSION_TICKETS: boolean = true;
/** The server's keeper of ticket keys. */
export const MBEDTLS_SSL_TICKET_C: boolean = true;
/** The tickets that a TLS 1.3 server sends after a handshake. */
export const MBEDTLS_SSL_TLS1_3_DEFAULT_NEW_SESSION_TICKETS: number = 1;
/** The milliseconds by which a client's idea of a ticket's age may be off. */
export const MBEDTLS_SSL_TLS1_3_TICKET_AGE_TOLERANCE: number = 6000;
/** The bytes in a ticket's nonce. */
export const MBEDTLS_SSL_TLS1_3_TICKET_NONCE_LENGTH: number = 32;
/** The server's cache of TLS 1.2 sessions. */
export const MBEDTLS_SSL_CACHE_C: boolean = true;
/** The seconds for which a session stays in the cache. */
export const MBEDTLS_SSL_CACHE_DEFAULT_TIMEOUT: number = 86400;
/** The most sessions in the cache. */
export const MBEDTLS_SSL_CACHE_DEFAULT_MAX_ENTRIES: number = 50;
/** The most bytes of content in a received record. */
export const MBEDTLS_SSL_IN_CONTENT_LEN: number = 16384;
/** The most bytes of content in a sent record. */
export const MBEDTLS_SSL_OUT_CONTENT_LEN: number = 16384;
/** Shrinks a connection's buffers to the agreed record size. */
export const MBEDTLS_SSL_VARIABLE_BUFFER_LENGTH: boolean = false;
/** The multiple to which TLS 1.3 records, and those with a connection id, are padded. */
export const MBEDTLS_SSL_CID_TLS1_3_PADDING_GRANULARITY: number = 16;
/** The most bytes in a pre-shared key. */
export const MBEDTLS_PSK_MAX_LEN: number = 64;
/** Reports a connection's progress to a callback. */
export const MBEDTLS_DEBUG_C: boolean = true;
/** Also reports why a record was refused, which can leak through timing. */
export const MBEDTLS_SSL_DEBUG_ALL: boolean = false;
/** DTLS 1.2, over datagrams. */
export const MBEDTLS_SSL_PROTO_DTLS: boolean = true;
/** Drops records that were seen before. */
export const MBEDTLS_SSL_DTLS_ANTI_REPLAY: boolean = true;
/** Makes a client prove its address with a cookie before the server spends anything. */
export const MBEDTLS_SSL_DTLS_HELLO_VERIFY: boolean = true;
/** The built-in maker and checker of those cookies. */
export const MBEDTLS_SSL_COOKIE_C: boolean = true;
/** The seconds for which a cookie is good. */
export const MBEDTLS_SSL_COOKIE_TIMEOUT: number = 60;
/** Lets a client that restarted connect again from the same port. */
export const MBEDTLS_SSL_DTLS_CLIENT_PORT_REUSE: boolean = true;
/** Connection ids, with which a connection outlives a change of address (RFC 9146). */
export const MBEDTLS_SSL_DTLS_CONNECTION_ID: boolean = true;
/** Speaks the connection ids of draft 5 (1) rather than those of the RFC (0). */
export const MBEDTLS_SSL_DTLS_CONNECTION_ID_COMPAT: number = 0;
/** The longest connection id in received records. */
export const MBEDTLS_SSL_CID_IN_LEN_MAX: number = 32;
/** The longest connection id in sent records. */
export const MBEDTLS_SSL_CID_OUT_LEN_MAX: number = 32;
/** Negotiates keys for SRTP (RFC 5764). */
export const MBEDTLS_SSL_DTLS_SRTP: boolean = true;
/** The most bytes kept of handshake messages that came early or in pieces. */
export const MBEDTLS_SSL_DTLS_MAX_BUFFERING: number = 32768;
/** The PSA Crypto API: the `psa` namespace. */
export const MBEDTLS_PSA_CRYPTO_C: boolean = true;
/** Says that a PSA service is at hand, in this build or outside it. */
export const MBEDTLS_PSA_CRYPTO_CLIENT: boolean = true;
/** Makes keys, certificates and TLS do their cryptography through PSA. Tinsel has one path to each primitive, so here it lets a PSA key serve as a private key. */
export const MBEDTLS_USE_PSA_CRYPTO: boolean = true;
/** Chooses PSA's mechanisms by the PSA_WANT_ options, and turns on the modules that they need. */
export const MBEDTLS_PSA_CRYPTO_CONFIG: boolean = true;
/** Builds PSA as a partition of a secure partition manager. */
export const MBEDTLS_PSA_CRYPTO_SPM: boolean = false;
/** Persistent keys. */
export const MBEDTLS_PSA_CRYPTO_STORAGE_C: boolean = true;
/** Keeps persistent keys in files. */
export const MBEDTLS_PSA_ITS_FILE_C: boolean = true;
/** Secure-element drivers that are registered at run time. */
export const MBEDTLS_PSA_CRYPTO_SE_C: boolean = true;
/** Keys that the platform provides under fixed ids. */
export const MBEDTLS_PSA_CRYPTO_BUILTIN_KEYS: boolean = true;
/** Gives each key id an owner, for a service with several clients. */
export const MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER: boolean = false;
/** Takes PSA's randomness straight from a generator of yours. */
export const MBEDTLS_PSA_CRYPTO_EXTERNAL_RNG: boolean = false;
/** The hash of PSA's generator when that is HMAC_DRBG. 0 picks SHA-512, or else SHA-256. */
export const MBEDTLS_PSA_HMAC_DRBG_MD_TYPE: number = 0;
/** Lets a factory store the first seed of a device that has no entropy source. */
export const MBEDTLS_PSA_INJECT_ENTROPY: boolean = false;
/** Lets the number of volatile keys grow without a fixed limit. */
export const MBEDTLS_PSA_KEY_STORE_DYNAMIC: boolean = true;
/** The most keys in memory at once. A dynamic store counts only persistent ones. */
export const MBEDTLS_PSA_KEY_SLOT_COUNT: number = 32;
/** Gives every key a buffer of the same fixed size. */
export const MBEDTLS_PSA_STATIC_KEY_SLOTS: boolean = false;
/** The bytes in that buffer, and so the largest key. */
export const MBEDTLS_PSA_STATIC_KEY_SLOT_BUFFER_SIZE: number = 2363;
/** Skips the copies that guard against a caller changing a buffer during a call. */
export const MBEDTLS_PSA_ASSUME_EXCLUSIVE_BUFFERS: boolean = false;
/** Serves P-256 from the small p256-m code. */
export const MBEDTLS_PSA_P256M_DRIVER_ENABLED: boolean = false;
/** MD5 through PSA. */
export const PSA_WANT_ALG_MD5: boolean = true;
/** RIPEMD-160 through PSA. */
export const PSA_WANT_ALG_RIPEMD160: boolean = true;
/** SHA-1 through PSA. */
export const PSA_WANT_ALG_SHA_1: boolean = true;
/** SHA-224 through PSA. */
export const PSA_WANT_ALG_SHA_224: boolean = true;
/** SHA-256 through PSA. */
export const PSA_WANT_ALG_SHA_256: boolean = true;
/** SHA-384 through PSA. */
export const PSA_WANT_ALG_SHA_384: boolean = true;
/** SHA-512 through PSA. */
export const PSA_WANT_ALG_SHA_512: boolean = true;
/** SHA3-224 through PSA. */
export const PSA_WANT_ALG_SHA3_224: boolean = true;
/** SHA3-256 through PSA. */
export const PSA_WANT_ALG_SHA3_256: boolean = true;
/** SHA3-384 through PSA. */
export const PSA_WANT_ALG_SHA3_384: boolean = true;
/** SHA3-512 through PSA. */
export const PSA_WANT_ALG_SHA3_512: boolean = true;
/** HMAC through PSA. */
export const PSA_WANT_ALG_HMAC: boolean = true;
/** CMAC through PSA. */
export const PSA_WANT_ALG_CMAC: boolean = true;
/** HKDF through PSA. */
export const PSA_WANT_ALG_HKDF: boolean = true;
/** HKDF's first step on its own. */
export const PSA_WANT_ALG_HKDF_EXTRACT: boolean = true;
/** HKDF's second step on its own. */
export const PSA_WANT_ALG_HKDF_EXPAND: boolean = true;
/** PBKDF2 on HMAC. */
export const PSA_WANT_ALG_PBKDF2_HMAC: boolean = true;
/** PBKDF2 on AES-CMAC, as Thread uses it. */
export const PSA_WANT_ALG_PBKDF2_AES_CMAC_PRF_128: boolean = true;
/** The pseudorandom function of TLS 1.2. */
export const PSA_WANT_ALG_TLS12_PRF: boolean = true;
/** TLS 1.2's master secret from a pre-shared key. */
export const PSA_WANT_ALG_TLS12_PSK_TO_MS: boolean = true;
/** TLS 1.2's premaster secret from EC J-PAKE's result. */
export const PSA_WANT_ALG_TLS12_ECJPAKE_TO_PMS: boolean = true;
/** Single blocks, with no mode. */
export const PSA_WANT_ALG_ECB_NO_PADDING: boolean = true;
/** The CBC mode. */
export const PSA_WANT_ALG_CBC_NO_PADDING: boolean = true;
/** The CBC mode with PKCS#7 padding. */
export const PSA_WANT_ALG_CBC_PKCS7: boolean = true;
/** The CFB mode. */
export const PSA_WANT_ALG_CFB: boolean = true;
/** The CTR mode. */
export const PSA_WANT_ALG_CTR: boolean = true;
/** The OFB mode. */
export const PSA_WANT_ALG_OFB: boolean = true;
/** ChaCha20 without authentication. */
export const PSA_WANT_ALG_STREAM_CIPHER: boolean = true;
/** CCM through PSA. */
export const PSA_WANT_ALG_CCM: boolean = true;
/** CCM* with no tag, as in IEEE 802.15.4. */
export const PSA_WANT_ALG_CCM_STAR_NO_TAG: boolean = true;
/** GCM through PSA. */
export const PSA_WANT_ALG_GCM: boolean = true;
/** ChaCha20-Poly1305 through PSA. */
export const PSA_WANT_ALG_CHACHA20_POLY1305: boolean = true;
/** RSA signatures with PKCS#1 v1.5 padding. */
export const PSA_WANT_ALG_RSA_PKCS1V15_SIGN: boolean = true;
/** RSA encryption with PKCS#1 v1.5 padding. */
export const PSA_WANT_ALG_RSA_PKCS1V15_CRYPT: boolean = true;
/** RSA-PSS signatures. */
export const PSA_WANT_ALG_RSA_PSS: boolean = true;
/** RSA-OAEP encryption. */
export const PSA_WANT_ALG_RSA_OAEP: boolean = true;
/** ECDSA with a random nonce. */
export const PSA_WANT_ALG_ECDSA: boolean = true;
/** ECDSA with the nonce of RFC 6979. */
export const PSA_WANT_ALG_DETERMINISTIC_ECDSA: boolean = true;
/** ECDH through PSA. */
export const PSA_WANT_ALG_ECDH: boolean = true;
/** EC J-PAKE through PSA. */
export const PSA_WANT_ALG_JPAKE: boolean = true;
/** Finite-field Diffie-Hellman through PSA. */
export const PSA_WANT_ALG_FFDH: boolean = true;
/** The curve secp192r1 through PSA. */
export const PSA_WANT_ECC_SECP_R1_192: boolean = true;
/** The curve secp224r1 through PSA. */
export const PSA_WANT_ECC_SECP_R1_224: boolean = true;
/** The curve secp256r1 through PSA. */
export const PSA_WANT_ECC_SECP_R1_256: boolean = true;
/** The curve secp384r1 through PSA. */
export const PSA_WANT_ECC_SECP_R1_384: boolean = true;
/** The curve secp521r1 through PSA. */
export const PSA_WANT_ECC_SECP_R1_521: boolean = true;
/** The curve secp192k1 through PSA. */
export const PSA_WANT_ECC_SECP_K1_192: boolean = true;
/** The curve secp256k1 through PSA. */
export const PSA_WANT_ECC_SECP_K1_256: boolean = true;
/** The curve brainpoolP256r1 through PSA. */
export const PSA_WANT_ECC_BRAINPOOL_P_R1_256: boolean = true;
/** The curve brainpoolP384r1 through PSA. */
export const PSA_WANT_ECC_BRAINPOOL_P_R1_384: boolean = true;
/** The curve brainpoolP512r1 through PSA. */
export const PSA_WANT_ECC_BRAINPOOL_P_R1_512: boolean = true;
/** The curve curve25519 through PSA. */
export const PSA_WANT_ECC_MONTGOMERY_255: boolean = true;
/** The curve curve448 through PSA. */
export const PSA_WANT_ECC_MONTGOMERY_448: boolean = true;
/** The group ffdhe2048 (RFC 7919). */
export const PSA_WANT_DH_RFC7919_2048: boolean = true;
/** The group ffdhe3072 (RFC 7919). */
export const PSA_WANT_DH_RFC7919_3072: boolean = true;
/** The group ffdhe4096 (RFC 7919). */
export const PSA_WANT_DH_RFC7919_4096: boolean = true;
/** The group ffdhe6144 (RFC 7919). */
export const PSA_WANT_DH_RFC7919_6144: boolean = true;
/** The group ffdhe8192 (RFC 7919). */
export const PSA_WANT_DH_RFC7919_8192: boolean = true;
/** Stored bytes that are no key. */
export const PSA_WANT_KEY_TYPE_RAW_DATA: boolean = true;
/** Secrets to derive keys from. */
export const PSA_WANT_KEY_TYPE_DERIVE: boolean = true;
/** Passwords to derive keys from. */
export const PSA_WANT_KEY_TYPE_PASSWORD: boolean = true;
/** Password hashes to compare with. */
export const PSA_WANT_KEY_TYPE_PASSWORD_HASH: boolean = true;
/** HMAC keys. */
export const PSA_WANT_KEY_TYPE_HMAC: boolean = true;
/** AES keys. */
export const PSA_WANT_KEY_TYPE_AES: boolean = true;
/** ARIA keys. */
export const PSA_WANT_KEY_TYPE_ARIA: boolean = true;
/** Camellia keys. */
export const PSA_WANT_KEY_TYPE_CAMELLIA: boolean = true;
/** DES and Triple DES keys. */
export const PSA_WANT_KEY_TYPE_DES: boolean = true;
/** ChaCha20 keys. */
export const PSA_WANT_KEY_TYPE_CHACHA20: boolean = true;
/** Public elliptic-curve keys. */
export const PSA_WANT_KEY_TYPE_ECC_PUBLIC_KEY: boolean = true;
/** Uses elliptic-curve key pairs. */
export const PSA_WANT_KEY_TYPE_ECC_KEY_PAIR_BASIC: boolean = true;
/** Imports elliptic-curve key pairs. */
export const PSA_WANT_KEY_TYPE_ECC_KEY_PAIR_IMPORT: boolean = true;
/** Exports elliptic-curve key pairs. */
export const PSA_WANT_KEY_TYPE_ECC_KEY_PAIR_EXPORT: boolean = true;
/** Generates elliptic-curve key pairs. */
export const PSA_WANT_KEY_TYPE_ECC_KEY_PAIR_GENERATE: boolean = true;
/** Derives elliptic-curve key pairs. */
export const PSA_WANT_KEY_TYPE_ECC_KEY_PAIR_DERIVE: boolean = true;
/** Public RSA keys. */
export const PSA_WANT_KEY_TYPE_RSA_PUBLIC_KEY: boolean = true;
/** Uses RSA key pairs. */
export const PSA_WANT_KEY_TYPE_RSA_KEY_PAIR_BASIC: boolean = true;
/** Imports RSA key pairs. */
export const PSA_WANT_KEY_TYPE_RSA_KEY_PAIR_IMPORT: boolean = true;
/** Exports RSA key pairs. */
export const PSA_WANT_KEY_TYPE_RSA_KEY_PAIR_EXPORT: boolean = true;
/** Generates RSA key pairs. */
export const PSA_WANT_KEY_TYPE_RSA_KEY_PAIR_GENERATE: boolean = true;
/** Derives RSA key pairs. PSA has a name for this, but no implementation. */
export const PSA_WANT_KEY_TYPE_RSA_KEY_PAIR_DERIVE: boolean = false;
/** Public Diffie-Hellman keys. */
export const PSA_WANT_KEY_TYPE_DH_PUBLIC_KEY: boolean = true;
/** Uses Diffie-Hellman key pairs. */
export const PSA_WANT_KEY_TYPE_DH_KEY_PAIR_BASIC: boolean = true;
/** Imports Diffie-Hellman key pairs. */
export const PSA_WANT_KEY_TYPE_DH_KEY_PAIR_IMPORT: boolean = true;
/** Exports Diffie-Hellman key pairs. */
export const PSA_WANT_KEY_TYPE_DH_KEY_PAIR_EXPORT: boolean = true;
/** Generates Diffie-Hellman key pairs. */
export const PSA_WANT_KEY_TYPE_DH_KEY_PAIR_GENERATE: boolean = true;
/** Derives Diffie-Hellman key pairs. PSA has a name for this, but no implementation. */
export const PSA_WANT_KEY_TYPE_DH_KEY_PAIR_DERIVE: boolean = false;
/** An older name for every use of ECC key pairs. */
export const PSA_WANT_KEY_TYPE_ECC_KEY_PAIR: boolean = false;
/** An older name for every use of RSA key pairs. */
export const PSA_WANT_KEY_TYPE_RSA_KEY_PAIR: boolean = false;
/** Includes the ESP32 drivers, for the chip with this number in ESP-IDF's `esp_chip_model_t`. An sdkconfig sets it. */
export const TINSEL_ESP32_TARGET: number = 0;
/** Leaves the ESP32's AES accelerator unused. */
export const TINSEL_ESP32_NO_AES: boolean = false;
/** Leaves the ESP32's SHA accelerator unused. */
export const TINSEL_ESP32_NO_SHA: boolean = false;
/** Leaves the ESP32's big-number accelerator unused. */
export const TINSEL_ESP32_NO_MPI: boolean = false;
/** Leaves the ESP32's curve accelerator unused. */
export const TINSEL_ESP32_NO_ECC: boolean = false;
/** Leaves AES to a driver. */
export const MBEDTLS_AES_ALT: boolean = false;
/** Leaves ARIA to a driver. */
export const MBEDTLS_ARIA_ALT: boolean = false;
/** Leaves Camellia to a driver. */
export const MBEDTLS_CAMELLIA_ALT: boolean = false;
/** Leaves DES to a driver. */
export const MBEDTLS_DES_ALT: boolean = false;
/** Leaves CCM to a driver. */
export const MBEDTLS_CCM_ALT: boolean = false;
/** Leaves GCM to a driver. */
export const MBEDTLS_GCM_ALT: boolean = false;
/** Leaves CMAC to a driver. */
export const MBEDTLS_CMAC_ALT: boolean = false;
/** Leaves key wrapping to a driver. */
export const MBEDTLS_NIST_KW_ALT: boolean = false;
/** Leaves ChaCha20 to a driver. */
export const MBEDTLS_CHACHA20_ALT: boolean = false;
/** Leaves Poly1305 to a driver. */
export const MBEDTLS_POLY1305_ALT: boolean = false;
/** Leaves ChaCha20-Poly1305 to a driver. */
export const MBEDTLS_CHACHAPOLY_ALT: boolean = false;
/** Leaves MD5 to a driver. */
export const MBEDTLS_MD5_ALT: boolean = false;
/** Leaves RIPEMD-160 to a driver. */
export const MBEDTLS_RIPEMD160_ALT: boolean = false;
/** Leaves SHA-1 to a driver. */
export const MBEDTLS_SHA1_ALT: boolean = false;
/** Leaves SHA-224 and SHA-256 to a driver. */
export const MBEDTLS_SHA256_ALT: boolean = false;
/** Leaves SHA-384 and SHA-512 to a driver. */
export const MBEDTLS_SHA512_ALT: boolean = false;
/** Leaves RSA to a driver. */
export const MBEDTLS_RSA_ALT: boolean = false;
/** Leaves Diffie-Hellman to a driver. */
export const MBEDTLS_DHM_ALT: boolean = false;
/** Leaves the curve arithmetic to a driver. */
export const MBEDTLS_ECP_ALT: boolean = false;
/** Leaves EC J-PAKE to a driver. */
export const MBEDTLS_ECJPAKE_ALT: boolean = false;
/** Leaves the compression function of MD5 to a driver. */
export const MBEDTLS_MD5_PROCESS_ALT: boolean = false;
/** Leaves the compression function of RIPEMD-160 to a driver. */
export const MBEDTLS_RIPEMD160_PROCESS_ALT: boolean = false;
/** Leaves the compression function of SHA-1 to a driver. */
export const MBEDTLS_SHA1_PROCESS_ALT: boolean = false;
/** Leaves the compression function of SHA-256 to a driver. */
export const MBEDTLS_SHA256_PROCESS_ALT: boolean = false;
/** Leaves the compression function of SHA-512 to a driver. */
export const MBEDTLS_SHA512_PROCESS_ALT: boolean = false;
/** Leaves AES's encryption key schedule to a driver. */
export const MBEDTLS_AES_SETKEY_ENC_ALT: boolean = false;
/** Leaves AES's decryption key schedule to a driver. */
export const MBEDTLS_AES_SETKEY_DEC_ALT: boolean = false;
/** Leaves the encryption of an AES block to a driver. */
export const MBEDTLS_AES_ENCRYPT_ALT: boolean = false;
/** Leaves the decryption of an AES block to a driver. */
export const MBEDTLS_AES_DECRYPT_ALT: boolean = false;
/** Leaves DES's key schedule to a driver. */
export const MBEDTLS_DES_SETKEY_ALT: boolean = false;
/** Leaves the DES block function to a driver. */
export const MBEDTLS_DES_CRYPT_ECB_ALT: boolean = false;
/** Leaves the Triple DES block function to a driver. */
export const MBEDTLS_DES3_CRYPT_ECB_ALT: boolean = false;
/** Leaves out the software AES, so that libcrypto or another driver must supply it. */
export const MBEDTLS_AES_USE_HARDWARE_ONLY: boolean = false;
/** A driver makes ECDH key pairs. */
export const MBEDTLS_ECDH_GEN_PUBLIC_ALT: boolean = false;
/** A driver computes ECDH secrets. */
export const MBEDTLS_ECDH_COMPUTE_SHARED_ALT: boolean = false;
/** A driver makes ECDSA signatures. */
export const MBEDTLS_ECDSA_SIGN_ALT: boolean = false;
/** A driver checks ECDSA signatures. */
export const MBEDTLS_ECDSA_VERIFY_ALT: boolean = false;
/** A driver makes ECDSA key pairs. */
export const MBEDTLS_ECDSA_GENKEY_ALT: boolean = false;
/** A driver does the point arithmetic of the curves that it knows. */
export const MBEDTLS_ECP_INTERNAL_ALT: boolean = false;
/** Leaves out the software for curves that the driver does not know. */
export const MBEDTLS_ECP_NO_FALLBACK: boolean = false;
/** A driver blinds Jacobian coordinates. */
export const MBEDTLS_ECP_RANDOMIZE_JAC_ALT: boolean = false;
/** A driver adds points. */
export const MBEDTLS_ECP_ADD_MIXED_ALT: boolean = false;
/** A driver doubles points. */
export const MBEDTLS_ECP_DOUBLE_JAC_ALT: boolean = false;
/** A driver makes a Jacobian point affine. */
export const MBEDTLS_ECP_NORMALIZE_JAC_ALT: boolean = false;
/** A driver makes several Jacobian points affine at once. */
export const MBEDTLS_ECP_NORMALIZE_JAC_MANY_ALT: boolean = false;
/** A driver does a step of the Montgomery ladder. */
export const MBEDTLS_ECP_DOUBLE_ADD_MXZ_ALT: boolean = false;
/** A driver blinds Montgomery coordinates. */
export const MBEDTLS_ECP_RANDOMIZE_MXZ_ALT: boolean = false;
/** A driver makes a Montgomery point affine. */
export const MBEDTLS_ECP_NORMALIZE_MXZ_ALT: boolean = false;
/** Uses Armv8's SHA-256 instructions where the processor has them. */
export const MBEDTLS_SHA256_USE_ARMV8_A_CRYPTO_IF_PRESENT: boolean = false;
/** Always uses Armv8's SHA-256 instructions. */
export const MBEDTLS_SHA256_USE_ARMV8_A_CRYPTO_ONLY: boolean = false;
/** An older name of the option that it implies. */
export const MBEDTLS_SHA256_USE_A64_CRYPTO_IF_PRESENT: boolean = false;
/** An older name of the option that it implies. */
export const MBEDTLS_SHA256_USE_A64_CRYPTO_ONLY: boolean = false;
/** Uses Armv8.2's SHA-512 instructions where the processor has them. */
export const MBEDTLS_SHA512_USE_A64_CRYPTO_IF_PRESENT: boolean = false;
/** Always uses Armv8.2's SHA-512 instructions. */
export const MBEDTLS_SHA512_USE_A64_CRYPTO_ONLY: boolean = false;
/** The layer through which C library functions can be replaced. */
export const MBEDTLS_PLATFORM_C: boolean = true;
/** Gives the replaceable functions no default from the C library. */
export const MBEDTLS_PLATFORM_NO_STD_FUNCTIONS: boolean = false;
/** Makes the allocator replaceable. */
export const MBEDTLS_PLATFORM_MEMORY: boolean = false;
/** An allocator that works inside one fixed buffer. */
export const MBEDTLS_MEMORY_BUFFER_ALLOC_C: boolean = false;
/** Statistics and checks for the fixed-buffer allocator. */
export const MBEDTLS_MEMORY_DEBUG: boolean = false;
/** Remembers where each block of the fixed buffer was allocated. */
export const MBEDTLS_MEMORY_BACKTRACE: boolean = false;
/** The alignment of blocks in the fixed buffer. */
export const MBEDTLS_MEMORY_ALIGN_MULTIPLE: number = 4;
/** Your own function to wipe memory. */
export const MBEDTLS_PLATFORM_ZEROIZE_ALT: boolean = false;
/** Your own start-up and shut-down of the platform. */
export const MBEDTLS_PLATFORM_SETUP_TEARDOWN_ALT: boolean = false;
/** Makes the clock replaceable at run time. */
export const MBEDTLS_PLATFORM_TIME_ALT: boolean = false;
/** Your own millisecond clock. */
export const MBEDTLS_PLATFORM_MS_TIME_ALT: boolean = false;
/** Your own conversion from a time to a date. */
export const MBEDTLS_PLATFORM_GMTIME_R_ALT: boolean = false;
/** Makes the stored seed's reader and writer replaceable at run time. */
export const MBEDTLS_PLATFORM_NV_SEED_ALT: boolean = false;
/** Makes `exit` replaceable at run time. */
export const MBEDTLS_PLATFORM_EXIT_ALT: boolean = false;
/** Makes `setbuf` replaceable at run time. */
export const MBEDTLS_PLATFORM_SETBUF_ALT: boolean = false;
/** Makes `fprintf` replaceable at run time. */
export const MBEDTLS_PLATFORM_FPRINTF_ALT: boolean = false;
/** Makes `printf` replaceable at run time. */
export const MBEDTLS_PLATFORM_PRINTF_ALT: boolean = false;
/** Makes `snprintf` replaceable at run time. */
export const MBEDTLS_PLATFORM_SNPRINTF_ALT: boolean = false;
/** Makes `vsnprintf` replaceable at run time. */
export const MBEDTLS_PLATFORM_VSNPRINTF_ALT: boolean = false;
/** The exit status of a program that succeeds. */
export const MBEDTLS_PLATFORM_STD_EXIT_SUCCESS: number = 0;
/** The exit status of a program that fails. */
export const MBEDTLS_PLATFORM_STD_EXIT_FAILURE: number = 1;
/** Makes the compiler warn about more unchecked results. */
export const MBEDTLS_CHECK_RETURN_WARNING: boolean = false;
/** Opens internal functions to the C test suites. */
export const MBEDTLS_TEST_HOOKS: boolean = false;
/** Checks for secret-dependent branches with MemorySanitizer. */
export const MBEDTLS_TEST_CONSTANT_FLOW_MEMSAN: boolean = false;
/** Checks for secret-dependent branches with Valgrind. */
export const MBEDTLS_TEST_CONSTANT_FLOW_VALGRIND: boolean = false;
/** Whether PSA has ALG_MD5 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_MD5: boolean = true;
/** Whether PSA has ALG_RIPEMD160 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_RIPEMD160: boolean = true;
/** Whether PSA has ALG_SHA_1 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_SHA_1: boolean = true;
/** Whether PSA has ALG_SHA_224 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_SHA_224: boolean = true;
/** Whether PSA has ALG_SHA_256 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_SHA_256: boolean = true;
/** Whether PSA has ALG_SHA_384 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_SHA_384: boolean = true;
/** Whether PSA has ALG_SHA_512 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_SHA_512: boolean = true;
/** Whether PSA has ALG_SHA3_224 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_SHA3_224: boolean = true;
/** Whether PSA has ALG_SHA3_256 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_SHA3_256: boolean = true;
/** Whether PSA has ALG_SHA3_384 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_SHA3_384: boolean = true;
/** Whether PSA has ALG_SHA3_512 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_SHA3_512: boolean = true;
/** Whether PSA has ALG_HMAC without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_HMAC: boolean = true;
/** Whether PSA has ALG_CMAC without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_CMAC: boolean = true;
/** Whether PSA has ALG_HKDF without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_HKDF: boolean = true;
/** Whether PSA has ALG_HKDF_EXTRACT without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_HKDF_EXTRACT: boolean = true;
/** Whether PSA has ALG_HKDF_EXPAND without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_HKDF_EXPAND: boolean = true;
/** Whether PSA has ALG_PBKDF2_HMAC without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_PBKDF2_HMAC: boolean = true;
/** Whether PSA has ALG_PBKDF2_AES_CMAC_PRF_128 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_PBKDF2_AES_CMAC_PRF_128: boolean = true;
/** Whether PSA has ALG_TLS12_PRF without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_TLS12_PRF: boolean = true;
/** Whether PSA has ALG_TLS12_PSK_TO_MS without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_TLS12_PSK_TO_MS: boolean = true;
/** Whether PSA has ALG_TLS12_ECJPAKE_TO_PMS without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_TLS12_ECJPAKE_TO_PMS: boolean = true;
/** Whether PSA has ALG_ECB_NO_PADDING without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_ECB_NO_PADDING: boolean = true;
/** Whether PSA has ALG_CBC_NO_PADDING without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_CBC_NO_PADDING: boolean = true;
/** Whether PSA has ALG_CBC_PKCS7 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_CBC_PKCS7: boolean = true;
/** Whether PSA has ALG_CFB without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_CFB: boolean = true;
/** Whether PSA has ALG_CTR without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_CTR: boolean = true;
/** Whether PSA has ALG_OFB without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_OFB: boolean = true;
/** Whether PSA has ALG_STREAM_CIPHER without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_STREAM_CIPHER: boolean = true;
/** Whether PSA has ALG_CCM without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_CCM: boolean = true;
/** Whether PSA has ALG_CCM_STAR_NO_TAG without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_CCM_STAR_NO_TAG: boolean = true;
/** Whether PSA has ALG_GCM without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_GCM: boolean = true;
/** Whether PSA has ALG_CHACHA20_POLY1305 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_CHACHA20_POLY1305: boolean = true;
/** Whether PSA has ALG_RSA_PKCS1V15_SIGN without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_RSA_PKCS1V15_SIGN: boolean = true;
/** Whether PSA has ALG_RSA_PKCS1V15_CRYPT without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_RSA_PKCS1V15_CRYPT: boolean = true;
/** Whether PSA has ALG_RSA_PSS without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_RSA_PSS: boolean = true;
/** Whether PSA has ALG_RSA_OAEP without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_RSA_OAEP: boolean = true;
/** Whether PSA has ALG_ECDSA without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_ECDSA: boolean = true;
/** Whether PSA has ALG_DETERMINISTIC_ECDSA without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_DETERMINISTIC_ECDSA: boolean = true;
/** Whether PSA has ALG_ECDH without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_ECDH: boolean = true;
/** Whether PSA has ALG_JPAKE without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_JPAKE: boolean = true;
/** Whether PSA has ALG_FFDH without a driver. */
export const MBEDTLS_PSA_BUILTIN_ALG_FFDH: boolean = true;
/** Whether PSA has ECC_SECP_R1_192 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_192: boolean = true;
/** Whether PSA has ECC_SECP_R1_224 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_224: boolean = true;
/** Whether PSA has ECC_SECP_R1_256 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_256: boolean = true;
/** Whether PSA has ECC_SECP_R1_384 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_384: boolean = true;
/** Whether PSA has ECC_SECP_R1_521 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_521: boolean = true;
/** Whether PSA has ECC_SECP_K1_192 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_SECP_K1_192: boolean = true;
/** Whether PSA has ECC_SECP_K1_256 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_SECP_K1_256: boolean = true;
/** Whether PSA has ECC_BRAINPOOL_P_R1_256 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_BRAINPOOL_P_R1_256: boolean = true;
/** Whether PSA has ECC_BRAINPOOL_P_R1_384 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_BRAINPOOL_P_R1_384: boolean = true;
/** Whether PSA has ECC_BRAINPOOL_P_R1_512 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_BRAINPOOL_P_R1_512: boolean = true;
/** Whether PSA has ECC_MONTGOMERY_255 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_MONTGOMERY_255: boolean = true;
/** Whether PSA has ECC_MONTGOMERY_448 without a driver. */
export const MBEDTLS_PSA_BUILTIN_ECC_MONTGOMERY_448: boolean = true;
/** Whether PSA has DH_RFC7919_2048 without a driver. */
export const MBEDTLS_PSA_BUILTIN_DH_RFC7919_2048: boolean = true;
/** Whether PSA has DH_RFC7919_3072 without a driver. */
export const MBEDTLS_PSA_BUILTIN_DH_RFC7919_3072: boolean = true;
/** Whether PSA has DH_RFC7919_4096 without a driver. */
export const MBEDTLS_PSA_BUILTIN_DH_RFC7919_4096: boolean = true;
/** Whether PSA has DH_RFC7919_6144 without a driver. */
export const MBEDTLS_PSA_BUILTIN_DH_RFC7919_6144: boolean = true;
/** Whether PSA has DH_RFC7919_8192 without a driver. */
export const MBEDTLS_PSA_BUILTIN_DH_RFC7919_8192: boolean = true;
/** Whether PSA has KEY_TYPE_RAW_DATA without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_RAW_DATA: boolean = true;
/** Whether PSA has KEY_TYPE_DERIVE without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_DERIVE: boolean = true;
/** Whether PSA has KEY_TYPE_PASSWORD without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_PASSWORD: boolean = true;
/** Whether PSA has KEY_TYPE_PASSWORD_HASH without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_PASSWORD_HASH: boolean = true;
/** Whether PSA has KEY_TYPE_HMAC without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_HMAC: boolean = true;
/** Whether PSA has KEY_TYPE_AES without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_AES: boolean = true;
/** Whether PSA has KEY_TYPE_ARIA without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_ARIA: boolean = true;
/** Whether PSA has KEY_TYPE_CAMELLIA without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_CAMELLIA: boolean = true;
/** Whether PSA has KEY_TYPE_DES without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_DES: boolean = true;
/** Whether PSA has KEY_TYPE_CHACHA20 without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_CHACHA20: boolean = true;
/** Whether PSA has KEY_TYPE_ECC_PUBLIC_KEY without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_PUBLIC_KEY: boolean = true;
/** Whether PSA has KEY_TYPE_ECC_KEY_PAIR_BASIC without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_BASIC: boolean = true;
/** Whether PSA has KEY_TYPE_ECC_KEY_PAIR_IMPORT without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_IMPORT: boolean = true;
/** Whether PSA has KEY_TYPE_ECC_KEY_PAIR_EXPORT without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_EXPORT: boolean = true;
/** Whether PSA has KEY_TYPE_ECC_KEY_PAIR_GENERATE without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_GENERATE: boolean = true;
/** Whether PSA has KEY_TYPE_ECC_KEY_PAIR_DERIVE without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_KEY_PAIR_DERIVE: boolean = true;
/** Whether PSA has KEY_TYPE_RSA_PUBLIC_KEY without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_PUBLIC_KEY: boolean = true;
/** Whether PSA has KEY_TYPE_RSA_KEY_PAIR_BASIC without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_BASIC: boolean = true;
/** Whether PSA has KEY_TYPE_RSA_KEY_PAIR_IMPORT without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_IMPORT: boolean = true;
/** Whether PSA has KEY_TYPE_RSA_KEY_PAIR_EXPORT without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_EXPORT: boolean = true;
/** Whether PSA has KEY_TYPE_RSA_KEY_PAIR_GENERATE without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_GENERATE: boolean = true;
/** Whether PSA has KEY_TYPE_DH_PUBLIC_KEY without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_PUBLIC_KEY: boolean = true;
/** Whether PSA has KEY_TYPE_DH_KEY_PAIR_BASIC without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_KEY_PAIR_BASIC: boolean = true;
/** Whether PSA has KEY_TYPE_DH_KEY_PAIR_IMPORT without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_KEY_PAIR_IMPORT: boolean = true;
/** Whether PSA has KEY_TYPE_DH_KEY_PAIR_EXPORT without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_KEY_PAIR_EXPORT: boolean = true;
/** Whether PSA has KEY_TYPE_DH_KEY_PAIR_GENERATE without a driver. */
export const MBEDTLS_PSA_BUILTIN_KEY_TYPE_DH_KEY_PAIR_GENERATE: boolean = true;
