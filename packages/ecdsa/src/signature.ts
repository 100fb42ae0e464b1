import { readDer, TAG_INTEGER, TAG_SEQUENCE } from "@tinsel/asn1";
import { maskAllZero, maskBelow } from "@tinsel/bignum";
import { checkBytes, TinselError } from "@tinsel/core";
import type { Curve } from "@tinsel/ecp";
import { badInput, internalsOf } from "@tinsel/ecp/internal";

/** `"der"` is what X.509 and TLS use. `"raw"` is `r ‖ s`, as in PSA, JOSE and Web Crypto. */
export type SignatureFormat = "der" | "raw";

/** How a signature is encoded. */
export interface FormatOptions {
  /** The default is `"der"`. */
  readonly format?: SignatureFormat;
}

/** Is the format DER? An unknown one throws. */
export function isDer(options?: FormatOptions): boolean {
  const format = options?.format ?? "der";
  if (format !== "der" && format !== "raw")
    badInput('The format of a signature is "der" or "raw".');
  return format === "der";
}

/** Views of the r and s of a raw signature. */
export function halves(raw: Uint8Array): [r: Uint8Array, s: Uint8Array] {
  return [raw.subarray(0, raw.length >> 1), raw.subarray(raw.length >> 1)];
}

/**
 * `Ecdsa-Sig-Value` (RFC 3279, 2.2.3) for a raw signature, whose r and s are not zero. It is written
 * in place, since the general writer's arrays would add a sixth to the cost of a signature.
 */
export function encodeDer(raw: Uint8Array): Uint8Array {
  const integers = [0, raw.length >> 1].map((from) => {
    let start = from;
    while (raw[start] === 0) start++;
    const end = from + (raw.length >> 1);
    return { start, end, length: end - start + (raw[start] >> 7) };
  });
  const contents = 4 + integers[0].length + integers[1].length;
  let at = contents < 128 ? 2 : 3;
  const der = new Uint8Array(at + contents);
  der[0] = TAG_SEQUENCE;
  der[1] = 0x81;
  der[at - 1] = contents;
  for (const { start, end, length } of integers) {
    der[at++] = TAG_INTEGER;
    der[at++] = length;
    at += length;
    for (let i = start; i < end; i++) der[at - end + i] = raw[i];
  }
  return der;
}

function decodeDer(der: Uint8Array): Uint8Array[] | undefined {
  try {
    return readDer(der, (outer) => outer.sequence((pair) => [pair.unsigned(), pair.unsigned()]), {
      strict: true,
    });
  } catch (error) {
    if (error instanceof TinselError) return undefined;
    throw error;
  }
}

/** A signature as `r ‖ s`, or `undefined` unless it is well-formed with both from 1 to n - 1. */
export function readSignature(
  curve: Curve,
  signature: Uint8Array,
  der: boolean,
): Uint8Array | undefined {
  const { order } = internalsOf(curve);
  checkBytes(signature, "A signature");
  if (!der && signature.length !== 2 * curve.secretSize) return undefined;
  const numbers = der ? decodeDer(signature) : halves(signature);
  if (!numbers?.every((number) => maskBelow(number, order) & ~maskAllZero(number)))
    return undefined;
  const raw = new Uint8Array(2 * order.length);
  for (const [i, number] of numbers.entries())
    raw.set(number, (i + 1) * order.length - number.length);
  return raw;
}

function malformed(curve: Curve, format: string): never {
  return badInput(`This is no ${format} ECDSA signature on ${curve.name}.`);
}

/** Turns `r ‖ s` into DER. A wrong length, or a number out of range, throws. */
export function signatureToDer(curve: Curve, raw: Uint8Array): Uint8Array {
  return encodeDer(readSignature(curve, raw, false) ?? malformed(curve, "raw"));
}

/** Turns DER into `r ‖ s`. BER, trailing bytes, or a number out of range, throws. */
export function signatureToRaw(curve: Curve, der: Uint8Array): Uint8Array {
  return readSignature(curve, der, true) ?? malformed(curve, "DER");
}
