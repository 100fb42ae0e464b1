import { readFileSync } from "node:fs";
import { messageOf, TinselError } from "@tinsel/core";
import { Command, CommanderError } from "commander";
import { commands } from "./command-list.ts";
import { statusOf } from "./exit.ts";
import { note, UsageError } from "./output.ts";

async function createProgram(args: readonly string[]): Promise<Command> {
  const manifest = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  const program = new Command("tinsel")
    .description("TLS, DTLS, certificates and keys, built from Mbed TLS option files.")
    .version(manifest.version)
    .enablePositionalOptions()
    .showHelpAfterError("Add --help to see the usage.")
    .addHelpText("after", "\nExit status: 0 success, 1 bad input or peer, 2 wrong usage.")
    .exitOverride();
  const wanted = args[0] === "help" ? args[1] : args[0];
  for (const [name, summary, load] of commands) {
    const command = program.command(name).summary(summary);
    if (name === wanted) (await load()).default(command);
  }
  return program;
}

/** Runs the `tinsel` command with these arguments, and gives its exit status. */
export async function run(args: readonly string[]): Promise<number> {
  try {
    const program = await createProgram(args);
    return await statusOf(() => program.parseAsync(args, { from: "user" }));
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    // Anything else that has no code is a fault of ours, and its stack belongs in the report.
    const expected = error instanceof UsageError || error instanceof TinselError || hasCode(error);
    note(expected || !(error instanceof Error) ? messageOf(error) : String(error.stack));
    return error instanceof UsageError ? 2 : 1;
  }
}

/** A system error, or a `TinselError` from a build, which has its own copy of the class. */
function hasCode(error: unknown): boolean {
  return error instanceof Error && "code" in error;
}
