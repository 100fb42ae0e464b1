// What goes into a call, and what to make of its result.
import { fail } from "@tinsel/core";
import type { Host } from "./hosts.ts";
import { library } from "./library.ts";
import type { Pointer, Size } from "./symbols.ts";

const INT_MAX = 0x7fffffff;
const ON_DENO = /* @__PURE__ */ Reflect.has(globalThis, "Deno");
const PLACEHOLDER = /* @__PURE__ */ new Uint8Array(1);

/** A length as a `size_t`. Deno calls five times faster with a BigInt, and Bun with a number. */
export function size(length: number): Size {
  return (ON_DENO ? BigInt(length) : length) as unknown as Size;
}

/** A length as an `int`, which would otherwise wrap round at 2 GiB. */
export function int(length: number): number {
  return length <= INT_MAX
    ? length
    : fail("TINSEL_ERR_BAD_ARGUMENT", "libcrypto takes less than 2 GiB in one call.");
}

/** `bytes`, or a stand-in if it is empty, since an empty array may cross as a null pointer. */
export function notNull(bytes: Uint8Array): Uint8Array {
  return bytes.length > 0 ? bytes : PLACEHOLDER;
}

/** `bytes`, once it is certain that C may read or write `length` of them. */
export function holding(bytes: Uint8Array, length: number): Uint8Array {
  return bytes.length >= length
    ? notNull(bytes)
    : fail("TINSEL_ERR_BAD_ARGUMENT", `A buffer of ${bytes.length} bytes must hold ${length}.`);
}

/** ASCII text as a `const char *`. */
export function cString(text: string): Uint8Array {
  return Uint8Array.from(`${text}\0`, (character) => character.charCodeAt(0));
}

/** Empties the error queue after a refusal, and gives the `undefined` with which a driver declines. */
export function decline(): undefined {
  library()?.clearErrors();
  return undefined;
}

/** Did a call give a positive status? For failures that are answers, such as a wrong tag. */
export function succeeded(status: number): boolean {
  if (status <= 0) decline();
  return status > 0;
}

function failed(name: string): never {
  decline();
  return fail("MBEDTLS_ERR_PLATFORM_HW_ACCEL_FAILED", `libcrypto's ${name} failed.`);
}

/** Throws unless the function `name` gave a positive status. */
export function check(status: number, name: string): void {
  if (status <= 0) failed(name);
}

/** The pointer that the function `name` gave. Null throws. */
export function checkPointer(pointer: Pointer | null, name: string): Pointer {
  return pointer ?? failed(name);
}

function host(): Host {
  return library()?.host ?? fail("TINSEL_ERR_NO_ENGINE", "libcrypto is not loaded.");
}

/**
 * The address of a buffer's first byte, for a C structure such as `OSSL_PARAM`. The caller keeps the
 * buffer reachable until C is done with it. An empty buffer has the address 0.
 */
export function addressOf(buffer: NodeJS.TypedArray): bigint {
  return buffer.length > 0 ? host().addressOf(buffer) : 0n;
}

/** A pointer as it stands in a C structure. */
export function toAddress(pointer: Pointer): bigint {
  return host().toAddress(pointer);
}

/** The pointer that C left in a `BigUint64Array`, passed as a `T **`. */
export function fromAddress(address: bigint): Pointer | null {
  return address === 0n ? null : host().fromAddress(address);
}
