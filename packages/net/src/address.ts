import { fail, printable } from "@tinsel/core";
import { builtin } from "./builtin.ts";
import { socketError } from "./errors.ts";

/** One end of a socket. An IPv6 `hostname` has no brackets. */
export interface Address {
  readonly hostname: string;
  readonly port: number;
}

/** `host:port`, with an IPv6 host in brackets. */
export function formatAddress({ hostname, port }: Address): string {
  return hostname.includes(":") ? `[${hostname}]:${port}` : `${hostname}:${port}`;
}

/** The reverse of {@link formatAddress}, for text that it made. */
export function parseAddress(text: string): Address {
  const colon = text.lastIndexOf(":");
  return { hostname: withoutBrackets(text.slice(0, colon)), port: Number(text.slice(colon + 1)) };
}

/** A URL's host name as a socket takes it. */
export function withoutBrackets(hostname: string): string {
  return hostname[0] === "[" ? hostname.slice(1, -1) : hostname;
}

/** A caller's address, checked. Only a listener may leave the port to the system with 0. */
export function checkAddress(hostname: string, port: number, lowestPort: 0 | 1): Address {
  if (typeof hostname !== "string" || !/^([\w.-]+|[\w:.%-]+|\[[\w:.%-]+\])$/.test(hostname)) {
    fail(
      "TINSEL_ERR_BAD_ARGUMENT",
      `The hostname "${printable(String(hostname))}" is no ASCII host name or IP address.`,
    );
  }
  if (!Number.isInteger(port) || port < lowestPort || port > 65535) {
    fail("TINSEL_ERR_BAD_ARGUMENT", `The port must be a whole number from ${lowestPort} to 65535.`);
  }
  return { hostname: withoutBrackets(hostname), port };
}

/** IPv6, or IPv4 in the one form that every socket takes. The system reads others, such as `127.1`. */
const NUMERIC = /:|^((25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(?!$)|$)){4}$/;

/** The address with an IP address for its name. IPv4 comes first, so that all runtimes agree. */
export async function resolve(address: Address): Promise<Address> {
  const { hostname, port } = address;
  if (NUMERIC.test(hostname)) return address;
  try {
    const found = await builtin("node:dns").promises.lookup(hostname, { all: true });
    return { hostname: (found.find(({ family }) => family === 4) ?? found[0]).address, port };
  } catch (error) {
    throw socketError("MBEDTLS_ERR_NET_UNKNOWN_HOST", `Cannot look up ${hostname}`, error);
  }
}
