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

/** Makes the command exit with 1 after it has reported a bad result in its own words. */
export function markFailed(): void {
  process.exitCode = 1;
}
