import { copyBytes, equalBytes, type HashContext } from "@tinsel/core";
import { additionalData, type Protection, type RecordHeader } from "./protection.ts";

/** The MAC of a record (RFC 5246, 6.2.3.1). */
function recordMac(hmac: HashContext, header: RecordHeader, data: Uint8Array): Uint8Array {
  hmac.reset();
  return hmac.update(additionalData(header, data.length)).update(data).digest();
}

/** Appends the MAC of the first `length` bytes of `out`, and gives the new length. */
export function appendMac(
  hmac: HashContext,
  header: RecordHeader,
  out: Uint8Array,
  length: number,
): number {
  const mac = recordMac(hmac, header, out.subarray(0, length));
  out.set(mac, length);
  return length + mac.length;
}

/** What precedes the MAC at the end of `fragment`, if that MAC is right. */
export function stripMac(
  hmac: HashContext,
  size: number,
  header: RecordHeader,
  fragment: Uint8Array,
): Uint8Array | undefined {
  if (fragment.length < size) return undefined;
  const data = fragment.subarray(0, -size);
  return equalBytes(recordMac(hmac, header, data), fragment.subarray(-size)) ? data : undefined;
}

/** Records of the NULL suites: authenticated, but readable by anyone. */
export function macOnly(hmac: HashContext, size: number): Protection {
  return {
    overhead: size,
    engine: hmac.engine,
    seal(header, content, out) {
      out.set(content);
      return appendMac(hmac, header, out, content.length);
    },
    open(header, fragment) {
      const content = stripMac(hmac, size, header, fragment);
      return content && copyBytes(content);
    },
    dispose: () => hmac[Symbol.dispose](),
  };
}
