import { printable, TinselError } from "@tinsel/core";

/** Where something was written. An argument of the command has its flag as `file`, and no line. */
export interface Place {
  readonly file: string;
  readonly line?: number;
}

/** The place of what the generator defines by itself, which is never worth a warning. */
export const BUILT_IN: Place = { file: "<built in>" };

/** An error or a warning about an option file. */
export interface Diagnostic extends Place {
  readonly message: string;
}

/** A diagnostic as one line for a terminal: `device.h:14: ...`. */
export function formatDiagnostic({ file, line, message }: Diagnostic, prefix = ""): string {
  return printable(`${file}${line === undefined ? "" : `:${line}`}: ${prefix}${message}`);
}

/** Everything that is wrong with an option file. Its message has a line for each error. */
export class ConfigError extends TinselError {
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];

  constructor(errors: readonly Diagnostic[], warnings: readonly Diagnostic[] = []) {
    super("TINSEL_ERR_CONFIG", errors.map((error) => formatDiagnostic(error)).join("\n"));
    this.errors = errors;
    this.warnings = warnings;
  }
}

/** A fault in one line, after which reading goes on. Whoever catches it knows the place. */
export class LineError extends Error {}

/** A limit that was reached, after which reading stops. */
export class LimitError extends LineError {}

const MAX_DIAGNOSTICS = 500;
const MAX_MESSAGE = 600;

/** Gathers diagnostics, so that a user sees them all at once. */
export class Log {
  readonly errors: Diagnostic[] = [];
  readonly warnings: Diagnostic[] = [];

  error(at: Place, message: string): void {
    this.errors.push(diagnostic(at, message));
    if (this.errors.length >= MAX_DIAGNOSTICS) this.throwErrors();
  }

  warn(at: Place, message: string): void {
    if (this.warnings.length < MAX_DIAGNOSTICS) this.warnings.push(diagnostic(at, message));
  }

  /** Runs `step`, and records a {@link LineError} that it throws as an error at this place. */
  attempt<T>(at: Place, step: () => T, prefix = ""): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      this.error(at, prefix + error.message);
      if (error instanceof LimitError) this.throwErrors();
      return undefined;
    }
  }

  /** Throws a {@link ConfigError} if there has been any error. */
  throwErrors(): void {
    if (this.errors.length > 0) throw new ConfigError(this.errors, this.warnings);
  }
}

function diagnostic({ file, line }: Place, text: string): Diagnostic {
  const message = text.length > MAX_MESSAGE ? `${text.slice(0, MAX_MESSAGE)}...` : text;
  return line === undefined ? { file, message } : { file, line, message };
}

/** `a, b and c`, or with another last word. */
export function listOf(items: readonly string[], last: "and" | "or" = "and"): string {
  return items.length < 2
    ? items.join("")
    : `${items.slice(0, -1).join(", ")} ${last} ${items.at(-1)}`;
}
