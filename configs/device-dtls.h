/* DTLS 1.2 with a pre-shared key, as CoAP (RFC 7252) and LwM2M use it. */
#include "device-psk.h"

#define MBEDTLS_SSL_PROTO_DTLS
#define MBEDTLS_SSL_DTLS_ANTI_REPLAY
#define MBEDTLS_TIMING_C

/* A connection survives the new address that a sleeping device wakes up to. */
#define MBEDTLS_SSL_DTLS_CONNECTION_ID

/* For the server's side: a client proves its address before it costs anything. */
#define MBEDTLS_SSL_DTLS_HELLO_VERIFY
#define MBEDTLS_SSL_DTLS_CLIENT_PORT_REUSE
#define MBEDTLS_SSL_COOKIE_C
#define MBEDTLS_HAVE_TIME
