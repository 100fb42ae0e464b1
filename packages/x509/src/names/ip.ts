import { fromHex, toHex } from "@tinsel/core";

function parseV4(text: string): Uint8Array | undefined {
  const parts = text.split(".");
  // A leading zero means octal to some readers, so such an address is ambiguous.
  const valid = parts.length === 4 && parts.every((it) => /^(0|[1-9]\d*)$/.test(it) && +it < 256);
  return valid ? Uint8Array.from(parts, Number) : undefined;
}

/** The 4 or 16 bytes of an IPv4 or IPv6 address (RFC 4291, 2.2), or `undefined` if it is neither. */
export function parseIpAddress(text: string): Uint8Array | undefined {
  const tail = text.lastIndexOf(":") + 1;
  const v4 = parseV4(text.slice(tail));
  if (!tail) return v4;
  const hex = v4 ? text.slice(0, tail) + toHex(v4).replace(/..../, "$&:") : text;
  const [left, right, surplus] = hex.split("::").map((half) => (half ? half.split(":") : []));
  const gap = right ? Math.max(1, 8 - left.length - right.length) : 0;
  const groups = [...left, ...Array<string>(gap).fill("0"), ...(right ?? [])];
  const valid = !surplus && groups.length === 8 && groups.every((it) => /^[\da-f]{1,4}$/i.test(it));
  return valid ? fromHex(groups.map((it) => it.padStart(4, "0")).join("")) : undefined;
}

/** An address in its usual text form (RFC 5952). */
export function formatIpAddress(bytes: Uint8Array): string {
  if (bytes.length === 4) return bytes.join(".");
  const text = toHex(bytes).replace(/..../g, (group) => `:${group.replace(/^0{1,3}/, "")}`);
  const [zeros] = (text.match(/(:0){2,}/g) ?? []).sort((a, b) => b.length - a.length);
  const short = zeros ? `${text}:`.replace(`${zeros}:`, "::") : text;
  return short.replace(/^:(?!:)|([^:]):$/g, "$1");
}

/** An address and its mask as `10.0.0.0/8`. A mask with gaps is spelt out as an address. */
export function formatIpRange(bytes: Uint8Array): string {
  const mask = bytes.subarray(bytes.length / 2);
  const bits = Array.from(mask, (byte) => byte.toString(2).padStart(8, "0")).join("");
  const prefix = /^(1*)0*$/.exec(bits)?.[1].length ?? formatIpAddress(mask);
  return `${formatIpAddress(bytes.subarray(0, mask.length))}/${prefix}`;
}

/** The address and mask of such a range, or `undefined`. */
export function parseIpRange(text: string): [address: Uint8Array, mask: Uint8Array] | undefined {
  const [first, prefix = "", surplus] = text.split("/");
  const address = surplus === undefined ? parseIpAddress(first) : undefined;
  const mask =
    address && /^\d+$/.test(prefix) && +prefix <= 8 * address.length
      ? address.map((_, i) => 0xff00 >> Math.max(0, Math.min(8, +prefix - 8 * i)))
      : parseIpAddress(prefix);
  return address && mask?.length === address.length ? [address, mask] : undefined;
}
