import { type DerReader, TAG_GENERALIZED_TIME, TAG_UTC_TIME } from "@tinsel/asn1";
import { reading, refuse } from "../errors.ts";

const ZULU = 0x5a;

/** Is a `Time` next? */
export const isTimeNext = (der: DerReader): boolean =>
  der.peek() === TAG_UTC_TIME || der.peek() === TAG_GENERALIZED_TIME;

/** A `Time` (RFC 5280, 4.1.2.5): whole seconds, in UTC. As in Mbed TLS, the Z may be missing. */
export function readTime(der: DerReader): Date {
  const long = der.peek() === TAG_GENERALIZED_TIME;
  const tag = long ? TAG_GENERALIZED_TIME : TAG_UTC_TIME;
  const text = reading("DATE", "A date", () => der.contents(tag));
  let at = 0;
  const digit = (): number => (text[at] > 47 && text[at] < 58 ? text[at++] - 48 : Number.NaN);
  const pair = (limit: number): number => {
    const value = digit() * 10 + digit();
    return value <= limit ? value : Number.NaN;
  };
  const first = pair(99);
  const year = long ? first * 100 + pair(99) : first + (first < 50 ? 2000 : 1900);
  const month = pair(12) - 1;
  const date = new Date(0);
  // Date.UTC would move the years 0 to 99 into the twentieth century.
  const midnight = date.setUTCFullYear(year, month, pair(31));
  date.setTime(midnight + ((pair(23) * 60 + pair(59)) * 60 + pair(59)) * 1000);
  if (text[at] === ZULU) at++;
  if (date.getUTCMonth() !== month || at !== text.length) {
    refuse("INVALID_DATE", "A date is not a real one, or not in UTC with whole seconds.");
  }
  return date;
}
