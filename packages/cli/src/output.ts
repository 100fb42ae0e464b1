// Results go to stdout and messages to stderr.
import process from "node:process";
import { printable } from "@tinsel/core";

/** Wrong usage that commander cannot see, which exits with 2. Anything else thrown exits with 1. */
export class UsageError extends Error {}

const forTerminal = (text: string): string =>
  `${text.replace(/\n$/, "").split("\n").map(printable).join("\n")}\n`;

/** Writes a message to stderr, with control characters other than line ends escaped. */
export function note(message: string): void {
  process.stderr.write(forTerminal(message));
}

/** Writes a result to stdout, with control characters other than line ends escaped. */
export function print(text: string): void {
  process.stdout.write(forTerminal(text));
}

/** Writes a result to stdout: `value` under `--json`, and otherwise `text`. */
export function report(options: { readonly json?: boolean }, value: unknown, text: string): void {
  // The escapes that `print` makes are also JSON's.
  print(options.json ? JSON.stringify(value, undefined, 2) : text);
}

/** A size as people say it. A KB is 1,000 bytes. */
export const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} KB`;

/** `1 root`, or `2 roots`. */
export const count = (amount: number, noun: string): string =>
  `${amount} ${noun}${amount === 1 ? "" : "s"}`;
