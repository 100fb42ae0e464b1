import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromHex, TinselError, toHex } from "@tinsel/core";
import type { CaseText } from "./data-file.ts";
import { evaluate, type Lookup } from "./expression.ts";

/** An argument, by its name in the test function or by its position from 0. */
export type Argument = string | number;

/** What a case needs from around it. */
export interface Surroundings {
  readonly argumentNames: readonly string[];
  readonly lookup: Lookup;
  /** The rows of `constants.tsv`. */
  readonly constants: ReadonlyMap<string, number>;
  readonly dataFiles: string;
}

/** Mbed TLS's low-level codes take seven bits; it adds them to high-level ones. */
const LOW_LEVEL = 0x7f;
const FIRST_HIGH_LEVEL = 0x1000;

function show(value: unknown): string {
  const text = value instanceof Uint8Array ? `bytes "${toHex(value)}"` : String(value);
  return text.length > 2000 ? `${text.slice(0, 2000)}…` : text;
}

/** One case, as an adapter sees it: its arguments, and the checks. */
export class Case {
  readonly title: string;
  /** The name of its test function. */
  readonly name: string;
  /** Its arguments, as written. */
  readonly fields: readonly string[];
  readonly #around: Surroundings;

  constructor(text: CaseText, around: Surroundings) {
    this.title = text.title;
    this.name = text.name;
    this.fields = text.fields;
    this.#around = around;
  }

  /** An argument as written, such as `MBEDTLS_MD_SHA256`. */
  raw(argument: Argument): string {
    const names = this.#around.argumentNames;
    const field = this.fields[typeof argument === "number" ? argument : names.indexOf(argument)];
    if (field !== undefined) return field;
    throw new Error(`There is no argument ${argument} in ${this.name}(${names.join(", ")}).`);
  }

  /** A quoted argument. */
  text(argument: Argument): string {
    const field = this.raw(argument);
    if (!/^".*"$/s.test(field)) throw new Error(`The argument ${argument} is not a string.`);
    return field.slice(1, -1);
  }

  /** A quoted hexadecimal argument, in a new array. */
  bytes(argument: Argument): Uint8Array {
    return fromHex(this.text(argument));
  }

  /** An integer expression of any size. */
  big(argument: Argument): bigint {
    return evaluate(this.raw(argument), this.#around.lookup);
  }

  /** An integer expression. */
  int(argument: Argument): number {
    return Number(this.big(argument));
  }

  /** The value of a constant, a flag (0 or 1) or an expression over them. */
  constant(expression: string): number {
    return Number(evaluate(expression, this.#around.lookup));
  }

  /** The name with this prefix and value in `constants.tsv`, less the prefix. */
  nameOf(prefix: string, value: number): string | undefined {
    for (const [name, known] of this.#around.constants) {
      if (known === value && name.startsWith(prefix)) return name.slice(prefix.length);
    }
    return undefined;
  }

  /** Where a file of `data_files` is, given its name there. */
  dataFile(name: string): string {
    return join(this.#around.dataFiles, name.replace(/^.*?data_files\/?/, ""));
  }

  /** Where the file is that an argument names. */
  path(argument: Argument): string {
    return this.dataFile(this.text(argument));
  }

  /** The contents of the file that an argument names. */
  file(argument: Argument): Uint8Array {
    return new Uint8Array(readFileSync(this.path(argument)));
  }

  /** Fails unless two byte strings, or two plain values, are the same. */
  equal(actual: unknown, expected: unknown, what = "The result"): void {
    const same =
      actual instanceof Uint8Array && expected instanceof Uint8Array
        ? actual.length === expected.length && actual.every((byte, i) => byte === expected[i])
        : actual === expected;
    if (!same) throw new Error(`${what} is ${show(actual)}, not ${show(expected)}.`);
  }

  /** Fails unless the condition holds. `what` states it: "The key is valid". */
  check(condition: unknown, what: string): void {
    if (!condition) throw new Error(`Not so: ${what}.`);
  }

  /** The number that C returns for this error: its code, plus its cause's where they are a pair. */
  statusOf(error: unknown): number {
    const { constants } = this.#around;
    const code = error instanceof TinselError ? constants.get(error.code) : undefined;
    if (code === undefined) throw error;
    const { cause } = error as TinselError;
    const low = (cause instanceof TinselError && constants.get(cause.code)) || 0;
    return -code >= FIRST_HIGH_LEVEL && -low <= LOW_LEVEL ? code + low : code;
  }

  /**
   * Runs `action` and fails unless it ends as expected: 0 to return, else the code or pair to
   * throw, as a number or an expression. Gives what it returned, or `undefined` if it threw.
   */
  status<T>(expected: number | string, action: () => T): T | undefined {
    const wanted = typeof expected === "string" ? this.constant(expected) : expected;
    let result: T;
    try {
      result = action();
    } catch (error) {
      if (wanted === 0) throw error;
      const status = this.statusOf(error);
      if (status === wanted) return undefined;
      const got = `${this.#describe(status)} (${(error as Error).message})`;
      throw new Error(`Expected ${this.#describe(wanted)}, got ${got}`, { cause: error });
    }
    if (wanted !== 0) throw new Error(`Expected ${this.#describe(wanted)}, but it succeeded.`);
    return result;
  }

  #describe(status: number): string {
    const low = -(-status & LOW_LEVEL);
    const pair = -status >= FIRST_HIGH_LEVEL && low !== 0;
    if (pair) return `${this.#describe(status - low)} + ${this.#describe(low)}`;
    for (const prefix of ["MBEDTLS_ERR_", "PSA_ERROR_"]) {
      const name = this.nameOf(prefix, status);
      if (name) return prefix + name;
    }
    return String(status);
  }
}
