// Directives (C11 6.10). Lines of C between them are passed over.
import { LimitError, LineError, type Log, type Place } from "../diagnostics.ts";
import { evaluate, parseExpression } from "./expression.ts";
import { Macros, parseDefinition } from "./macros.ts";
import { isName, linesOf, spell, type Token } from "./tokens.ts";

/** A file to preprocess. */
export interface Source {
  /** Its name in messages. */
  readonly file: string;
  /** The same for every path that leads to this file. */
  readonly identity: string;
  readonly text: string;
}

/** What an `#include` asks for. */
export interface Include {
  readonly name: string;
  /** Written in `<>`. */
  readonly system: boolean;
  /** `#include_next`, which passes over the file that it stands in. */
  readonly next: boolean;
  readonly from: Source;
  readonly at: Place;
}

/** Finds included files. */
export interface Includes {
  has(include: Include): boolean;
  /** The file, or `undefined` if it is of no account. Throws a `LineError` if it is missing. */
  open(include: Include): Source | undefined;
}

interface Conditional {
  readonly at: Place;
  active: boolean;
  /** A branch has been taken, or none may be. */
  settled: boolean;
  sawElse: boolean;
}

const MAX_INCLUDE_DEPTH = 64;
const MAX_FILES = 2000;
const MAX_TOTAL_TEXT = 8 * 2 ** 20;
const IGNORED = ["line", "ident", "sccs", "assert", "unassert"];

/** Runs files and keeps the macros that they define. */
export class Preprocessor {
  readonly macros: Macros = new Macros();
  readonly #log: Log;
  readonly #includes: Includes;
  readonly #open: Source[] = [];
  readonly #once = new Set<string>();
  #files = 0;
  #characters = 0;

  constructor(log: Log, includes: Includes) {
    this.#log = log;
    this.#includes = includes;
  }

  /** Obeys the directives of a file. */
  run(source: Source): void {
    if (this.#once.has(source.identity)) return;
    this.#checkLimits(source);
    this.#open.push(source);
    const conditionals: Conditional[] = [];
    for (const { number, tokens, openComment } of linesOf(source.text)) {
      const at = { file: source.file, line: number };
      if (openComment) this.#log.error(at, "This comment never ends. Close it with */.");
      if (tokens[0]?.text !== "#" || tokens.length === 1) continue;
      const directive = tokens[1].text;
      const rest = tokens.slice(2);
      this.#log.attempt(at, () => {
        if (/^(if|elif)(n?def)?$|^else$|^endif$/.test(directive))
          this.#branch(directive, rest, at, conditionals);
        else if (conditionals.at(-1)?.active ?? true) this.#obey(directive, rest, at, source);
      });
    }
    for (const { at } of conditionals) this.#log.error(at, "This #if has no #endif. Add one.");
    this.#open.pop();
  }

  /** Includes the file that the tokens name, as if from `from`. */
  include(tokens: readonly Token[], at: Place, from: Source, next = false): void {
    const source = this.#includes.open({ ...this.#headerName(tokens), next, from, at });
    if (source) this.run(source);
  }

  #checkLimits(source: Source): void {
    // A guard lets a file include itself once. Only a third visit shows that nothing stops it.
    const visits = this.#open.filter((open) => open.identity === source.identity);
    if (visits.length >= 2) {
      const cycle = [...this.#open.slice(this.#open.lastIndexOf(visits[1])), source];
      throw new LimitError(
        `The includes go round in a cycle: ${cycle.map(({ file }) => file).join(" -> ")}. Add a guard or #pragma once.`,
      );
    }
    if (this.#open.length >= MAX_INCLUDE_DEPTH)
      throw new LimitError(`Includes are nested over ${MAX_INCLUDE_DEPTH} deep.`);
    this.#characters += source.text.length;
    if (++this.#files > MAX_FILES || this.#characters > MAX_TOTAL_TEXT) {
      throw new LimitError(
        `The includes come to over ${MAX_FILES} files or ${MAX_TOTAL_TEXT >> 20} MiB. Add guards.`,
      );
    }
  }

  #branch(directive: string, tokens: Token[], at: Place, conditionals: Conditional[]): void {
    if (directive.startsWith("if")) {
      const settled = !(conditionals.at(-1)?.active ?? true);
      conditionals.push({ at, active: false, settled, sawElse: false });
    }
    const current = directive === "endif" ? conditionals.pop() : conditionals.at(-1);
    if (!current) throw new LineError(`This #${directive} has no #if before it.`);
    if (directive === "endif") return;
    if (current.sawElse) throw new LineError(`This #${directive} comes after the #else.`);
    current.sawElse = directive === "else";
    current.active = false;
    if (current.settled) return;
    current.active = current.sawElse || this.#test(directive, tokens, at);
    current.settled = current.active;
  }

  #test(directive: string, tokens: Token[], at: Place): boolean {
    if (directive.endsWith("def"))
      return this.#isDefined(nameIn(tokens, `#${directive}`)) !== directive.endsWith("ndef");
    const expanded = this.macros.expand(tokens, (name, pending) => {
      if (name === "defined") return this.#isDefined(nameIn(takeOperand(pending), name));
      if (!name.startsWith("__has_") || this.macros.has(name)) return undefined;
      const operand = takeOperand(pending);
      if (!name.startsWith("__has_include")) return false;
      const from = this.#open[this.#open.length - 1];
      return this.#includes.has({
        ...this.#headerName(operand),
        next: name.endsWith("next"),
        from,
        at,
      });
    });
    return evaluate(parseExpression(expanded), (name) => (name === "true" ? 1n : 0n)) !== 0n;
  }

  #isDefined(name: string): boolean {
    return name === "__has_include" || this.macros.has(name);
  }

  #obey(directive: string, tokens: Token[], at: Place, source: Source): void {
    if (directive === "define") this.#define(tokens, at);
    else if (directive === "undef") this.macros.delete(nameIn(tokens, "#undef"));
    else if (/^include(_next)?$/.test(directive))
      this.include(tokens, at, source, directive !== "include");
    else if (directive === "error") this.#log.error(at, `#error ${spell(tokens)}`);
    else if (directive === "warning") this.#log.warn(at, `#warning ${spell(tokens)}`);
    else if (directive === "pragma") {
      if (tokens[0]?.text === "once") this.#once.add(source.identity);
    } else if (!IGNORED.includes(directive) && !/^\d+$/.test(directive)) {
      throw new LineError(`#${directive} is not a C directive. A comment starts with // or /*.`);
    }
  }

  #define(tokens: Token[], at: Place): void {
    const [name, macro] = parseDefinition(tokens, at);
    const old = this.macros.get(name);
    if (old?.body.length && spell(old.body) !== spell(macro.body)) {
      this.#log.warn(
        at,
        `${name} already has another value, from ${old.at.file}. This one holds; #undef it first to say so.`,
      );
    }
    this.macros.set(name, macro);
  }

  #headerName(tokens: readonly Token[]): { name: string; system: boolean } {
    const text = spell(isName(tokens[0]?.text) ? this.macros.expand(tokens) : tokens);
    const match = /^"([^"]+)"|^<([^>]+)>/.exec(text);
    if (!match)
      throw new LineError(`Expected a file's name in quotes, but found ${text || "nothing"}.`);
    return { name: match[1] ?? match[2], system: match[1] === undefined };
  }
}

function nameIn(tokens: readonly Token[], after: string): string {
  const name = tokens[0]?.text;
  if (!isName(name)) throw new LineError(`${after} must be followed by a name.`);
  return name;
}

/** Takes one token, or all between parentheses, off the end of `pending`. */
function takeOperand(pending: Token[]): Token[] {
  if (pending.at(-1)?.text !== "(") return pending.splice(-1);
  const close = pending.findLastIndex((token) => token.text === ")");
  if (close < 0) throw new LineError('The expression lacks a ")".');
  return pending.splice(close).slice(1, -1).reverse();
}
