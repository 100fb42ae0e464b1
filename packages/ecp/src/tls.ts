// The encodings of RFC 8422, section 5.4. A reader gives what it read and the bytes after it.
import { checkBytes, concat } from "@tinsel/core";
import { type Curve, internalsOf } from "./curve.ts";
import { badInput, unavailable } from "./errors.ts";
import { curveByTlsId } from "./lookup.ts";
import { type PointFormat, readPoint, writePoint } from "./points.ts";

const NAMED_CURVE = 3;

/** Reads an `ECPoint`, as `readPoint` does. */
export function readTlsPoint(
  curve: Curve,
  bytes: Uint8Array,
): [point: Uint8Array, rest: Uint8Array] {
  const end = 1 + checkBytes(bytes, "A point")[0];
  if (!(end <= bytes.length)) badInput("The point is cut short.");
  return [readPoint(curve, bytes.subarray(1, end)), bytes.subarray(end)];
}

/** Writes an `ECPoint`. */
export function writeTlsPoint(curve: Curve, point: Uint8Array, format?: PointFormat): Uint8Array {
  const encoded = writePoint(curve, point, format);
  return concat([encoded.length], encoded);
}

/** Reads `ECParameters`, which must name one of this build's curves. */
export function readTlsGroup(bytes: Uint8Array): [curve: Curve, rest: Uint8Array] {
  if (checkBytes(bytes, "A group").length < 3 || bytes[0] !== NAMED_CURVE) {
    badInput("Expected the three bytes that name a curve.");
  }
  const tlsId = (bytes[1] << 8) | bytes[2];
  const curve = curveByTlsId(tlsId) ?? unavailable(`This build has no curve of TLS id ${tlsId}.`);
  return [curve, bytes.subarray(3)];
}

/** Writes `ECParameters`. */
export function writeTlsGroup(curve: Curve): Uint8Array {
  internalsOf(curve);
  return Uint8Array.of(NAMED_CURVE, curve.tlsId >> 8, curve.tlsId);
}
