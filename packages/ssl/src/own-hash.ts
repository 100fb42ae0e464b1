import { MBEDTLS_SHA256_C } from "@tinsel/config";
import { type Hash, sha256, sha384 } from "@tinsel/md";

/** The hash of our cookies, tickets and saved connections. Every build with TLS has one of the two. */
export const ownHash: Hash = MBEDTLS_SHA256_C ? sha256 : sha384;
