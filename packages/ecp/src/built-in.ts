import { MBEDTLS_ECP_ALT, MBEDTLS_ECP_NO_FALLBACK, TINSEL_WASM } from "@tinsel/config";

/** Has the build its own arithmetic on curves, or does it leave that to a driver? */
export const BUILT_IN: boolean = !MBEDTLS_ECP_ALT && !MBEDTLS_ECP_NO_FALLBACK;

/** Has the build the curves' kernels? */
export const KERNELS: boolean = TINSEL_WASM && BUILT_IN;
