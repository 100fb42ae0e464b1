// The keys, serial numbers and dates of what is written.
import { derElement, derInteger, readDer, TAG_GENERALIZED_TIME, TAG_UTC_TIME } from "@tinsel/asn1";
import { fromHex, toUtf8 } from "@tinsel/core";
import { hashByName, hashes } from "@tinsel/md";
import { type PublicKey, writePublicKey } from "@tinsel/pk";
import { badInput } from "../errors.ts";

/** One day in milliseconds. */
export const DAY = 86_400_000;

/** How far back validity starts by default, for peers whose clocks are a little behind. */
export const CLOCK_SKEW = 300_000;

const MAX_SERIAL = 20;

/** A `SubjectPublicKeyInfo`. */
export const encodeKey = (key: PublicKey): Uint8Array => writePublicKey(key, { format: "der" });

/** The SHA-1 of a key's bits (RFC 5280, 4.2.1.2), or without SHA-1 as much of another hash (RFC 7093). */
export function keyIdOf(key: PublicKey): Uint8Array {
  const bits = readDer(encodeKey(key), (der) =>
    der.sequence(() => {
      der.skip();
      return der.bitStringBytes();
    }),
  );
  return (hashByName("SHA1") ?? hashByName("SHA256") ?? hashes()[0])(bits).subarray(0, 20);
}

/** A number that is not negative: itself, or its big-endian bytes. */
export type Serial = number | bigint | Uint8Array;

/** An INTEGER of at most 20 bytes, as serial numbers and CRL numbers are (RFC 5280, 4.1.2.2). */
export function encodeSerial(serial: Serial): Uint8Array {
  const isBig = typeof serial === "bigint";
  if (isBig && serial < 0) badInput("A serial number cannot be negative.");
  const der = derInteger(isBig ? fromHex(serial.toString(16).replace(/^.(..)*$/, "0$&")) : serial);
  return der.length > MAX_SERIAL + 2
    ? badInput(`A serial number has at most ${MAX_SERIAL} bytes.`)
    : der;
}

/** A `Time`: UTCTime through 2049, and GeneralizedTime for other years (RFC 5280, 4.1.2.5). */
export function encodeTime(time: Date | number): Uint8Array {
  const date = new Date(time);
  const year = date.getUTCFullYear();
  if (!(year >= 0 && year <= 9999))
    badInput("A date must be valid, and no later than the year 9999.");
  const short = year >= 1950 && year < 2050;
  const digits = date
    .toISOString()
    .replace(/\D/g, "")
    .slice(short ? 2 : 0, 14);
  return derElement(short ? TAG_UTC_TIME : TAG_GENERALIZED_TIME, [toUtf8(`${digits}Z`)]);
}
