// What `tinsel config` and `tinsel build` have in common.
import {
  ConfigError,
  type ConfigInput,
  type Diagnostic,
  formatDiagnostic,
} from "@tinsel/config-gen";
import type { Command } from "commander";
import { repeated } from "../arguments.ts";
import { markFailed } from "../exit.ts";
import { note, report } from "../output.ts";

/** The options that say how to read an option file. */
export interface ReadingOptions extends Omit<ConfigInput, "file"> {
  readonly json?: boolean;
}

/** Adds the options of {@link ReadingOptions}. */
export function addReadingOptions(command: Command): Command {
  return command
    .option("--set <name[=value]>", "define an option, after the file is read", repeated)
    .option("--unset <name>", "remove an option, after the file is read", repeated)
    .option("-D, --define <name[=value]>", "define a macro, before the file is read", repeated)
    .option("-I, --include <folder>", "look here for included files", repeated)
    .option("--json", "print the result as JSON");
}

/** Writes warnings to stderr. */
export function noteWarnings(warnings: readonly Diagnostic[]): void {
  for (const warning of warnings) note(formatDiagnostic(warning, "warning: "));
}

/** Runs an action, and reports all the errors and warnings of an option file that it refuses. */
export async function reportingErrors(
  options: ReadingOptions,
  action: () => Promise<void>,
): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const { errors, warnings } = error;
    noteWarnings(warnings);
    note(error.message);
    if (options.json) report(options, { errors, warnings }, "");
    markFailed();
  }
}
