/*
 * The least that speaks TLS: TLS 1.2 with a pre-shared key and one suite. It has no big
 * numbers and no certificates, and so no forward secrecy.
 */

/* The protocol. The server's side is here to test against: a device can leave it out. */
#define MBEDTLS_SSL_TLS_C
#define MBEDTLS_SSL_CLI_C
#define MBEDTLS_SSL_SRV_C
#define MBEDTLS_SSL_PROTO_TLS1_2
#define MBEDTLS_KEY_EXCHANGE_PSK_ENABLED
#define MBEDTLS_SSL_EXTENDED_MASTER_SECRET
#define MBEDTLS_SSL_CIPHERSUITES MBEDTLS_TLS_PSK_WITH_AES_128_CCM_8

/* CCM uses AES in one direction only. */
#define MBEDTLS_CIPHER_C
#define MBEDTLS_AES_C
#define MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH
#define MBEDTLS_BLOCK_CIPHER_NO_DECRYPT
#define MBEDTLS_CCM_C

#define MBEDTLS_MD_C
#define MBEDTLS_SHA256_C

/* Text in errors. Without it a bare build is 4 to 10 KB smaller, and has only their codes. */
#define MBEDTLS_ERROR_C

/* Sockets, on the targets that have them. */
#define MBEDTLS_NET_C

/* Small records. The peer must keep to this size too. */
#define MBEDTLS_SSL_MAX_FRAGMENT_LENGTH
#define MBEDTLS_SSL_IN_CONTENT_LEN 4096
#define MBEDTLS_SSL_OUT_CONTENT_LEN 4096
