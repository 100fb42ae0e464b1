import { existsSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { fail, printable } from "@tinsel/core";
import { type Command, InvalidArgumentError } from "commander";
import { integer } from "../../arguments.ts";
import { checkReplacing, writeOutput } from "../../files.ts";
import { UsageError } from "../../output.ts";

/** What every `tinsel esp` command takes. */
export interface CommonOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** A subcommand that makes a file with `-o`, and otherwise shows one. */
export const subcommand = (parent: Command, name: string, summary: string): Command =>
  parent
    .command(name)
    .description(summary)
    .option("-o, --out <file>", "make this file (- for stdout)")
    .option("--force", "replace the file of -o")
    .option("--json", "report as JSON");

/** The size of a partition. */
export const partitionSize =
  (least: number) =>
  (text: string): number => {
    const size = integer(least, 1 << 24)(text);
    if (size % 4096) throw new InvalidArgumentError("Give a multiple of 4096 (0x1000).");
    return size;
  };

/** Refuses options that mean nothing in this use of the command. */
export function forbid(command: Command, why: string, ...names: readonly string[]): void {
  const given = command.options.find(
    (it) =>
      names.includes(it.attributeName()) &&
      command.getOptionValueSource(it.attributeName()) === "cli",
  );
  if (given) throw new UsageError(`${given.long} ${why}.`);
}

/** Refuses now what would otherwise fail after a new key had been written. */
export function checkOutput({ out, force, json }: CommonOptions): void {
  if (out === "-" && (json || process.stdout.isTTY)) {
    throw new UsageError("The image is binary. Name a file, or pipe it without --json.");
  }
  checkReplacing(out, { force });
}

/** Writes a new key, and never over a file: the old one may already be burnt into a chip. */
export function saveNewKey(path: string, key: Uint8Array, { out }: CommonOptions): void {
  if (path === "-" || resolve(path) === resolve(out ?? "")) {
    throw new UsageError("A new key needs a file of its own.");
  }
  if (existsSync(path)) {
    fail("TINSEL_ERR_FILE_IO", `${printable(path)} already exists, and a key is never replaced.`);
  }
  writeOutput(path, key, { secret: true });
}
