/*
 * Every feature that can coexist. The published packages are built with these options.
 *
 * Compiled in is not switched on: weak suites, early data and renegotiation are used only when a
 * program asks for them.
 */
#include "mbedtls/mbedtls_config.h"

/* What the stock file leaves out. */
#define MBEDTLS_CIPHER_NULL_CIPHER
#define MBEDTLS_ECP_RESTARTABLE
#define MBEDTLS_KEY_EXCHANGE_ECJPAKE_ENABLED
#define MBEDTLS_LMS_PRIVATE
#define MBEDTLS_SSL_ASYNC_PRIVATE
#define MBEDTLS_SSL_DTLS_SRTP
#define MBEDTLS_SSL_EARLY_DATA
#define MBEDTLS_SSL_RECORD_SIZE_LIMIT
#define MBEDTLS_X509_TRUSTED_CERTIFICATE_CALLBACK

/* Some PSA mechanisms, such as PBKDF2, can only be had by asking for them. This asks for all. */
#define MBEDTLS_PSA_CRYPTO_CONFIG
#define MBEDTLS_PSA_CRYPTO_BUILTIN_KEYS
#define MBEDTLS_PSA_CRYPTO_SE_C
#define MBEDTLS_USE_PSA_CRYPTO

/* Beyond Mbed TLS 3.6. */
#define TINSEL_ED25519
#define TINSEL_MLKEM

/* Room for the longest keys that RFC 4279 asks a server to take. */
#define MBEDTLS_PSK_MAX_LEN 64
