import { fail, fromHex, toHex } from "@tinsel/core";

/** Big-endian bytes as a `bigint`, which is for public values only. */
export function bytesToBigint(bytes: Uint8Array): bigint {
  return BigInt(`0x0${toHex(bytes)}`);
}

/** A number from 0 up as big-endian bytes: `length` of them, or else as few as will do. */
export function bigintToBytes(value: bigint, length?: number): Uint8Array {
  if (value < 0n) fail("MBEDTLS_ERR_MPI_NEGATIVE_VALUE", "A negative number has no bytes.");
  const digits = value ? value.toString(16) : "";
  const size = length ?? (digits.length + 1) >> 1;
  if (!(digits.length <= 2 * size)) {
    fail("MBEDTLS_ERR_MPI_BUFFER_TOO_SMALL", `The number does not fit ${size} bytes.`);
  }
  return fromHex(digits.padStart(2 * size, "0"));
}
