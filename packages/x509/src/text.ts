import { printable, toHex } from "@tinsel/core";

/** Lower case for ASCII alone: `toLowerCase` would turn the Kelvin sign into a k. */
export const foldCase = (text: string): string =>
  text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

/** Upper-case hexadecimal. */
export const upperHex = (bytes: Uint8Array): string => toHex(bytes).toUpperCase();

/** `0A:1B:2C`. */
export const colonHex = (bytes: Uint8Array): string => upperHex(bytes).replace(/..(?!$)/g, "$&:");

/** `2030-01-31 23:59:59`, in UTC. */
export const dateText = (date: Date): string => date.toISOString().slice(0, 19).replace("T", " ");

/** Someone else's text, cut short and made safe, in quotes. */
export const quoted = (text: string): string =>
  `"${printable(text.length > 200 ? `${text.slice(0, 200)}…` : text)}"`;
