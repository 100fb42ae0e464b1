// Macro definition and replacement (C11 6.10.3).
import { LimitError, LineError, type Place } from "../diagnostics.ts";
import { isName, spell, type Token, tokenize } from "./tokens.ts";

/** A macro. Only a function-like one has `parameters`. */
export interface Macro {
  readonly at: Place;
  readonly body: readonly Token[];
  readonly parameters?: readonly string[];
  /** Its last parameter takes all the remaining arguments. */
  readonly variadic?: boolean;
}

/** Replaces an operator of `#if`, whose operand it takes off the end of `pending`, or declines. */
export type Operators = (name: string, pending: Token[]) => boolean | undefined;

/** The work that all the expansions of one run may do, in tokens and their characters. */
const BUDGET = 2_000_000;
const MAX_DEPTH = 100;

/** The name and the macro that the tokens after `#define` make. */
export function parseDefinition(tokens: readonly Token[], at: Place): [string, Macro] {
  const name = tokens[0]?.text;
  if (!isName(name) || name === "defined")
    throw new LineError("#define must be followed by a name.");
  if (tokens[1]?.text !== "(" || tokens[1].spaced) return [name, { at, body: tokens.slice(1) }];
  const end = tokens.findIndex((token) => token.text === ")");
  const list = tokens
    .slice(2, end)
    .map((token) => token.text)
    .join(" ");
  const variadic = list.endsWith("...");
  const named = list.replace(/(^|, )\.\.\.$/, "$1__VA_ARGS__").replace(/ \.\.\.$/, "");
  const parameters = named ? named.split(" , ") : [];
  if (end < 0 || !parameters.every(isName))
    throw new LineError(`The parameters of ${name} must be names between commas.`);
  return [name, { at, body: tokens.slice(end + 1), parameters, variadic }];
}

/** The macros that are defined, by name. */
export class Macros extends Map<string, Macro> {
  #budget = BUDGET;

  /** Defines an object-like macro from text. */
  define(name: string, value: string, at: Place): void {
    this.set(name, { at, body: tokenize(value) });
  }

  /** The tokens with every macro in them replaced. */
  expand(tokens: readonly Token[], operators?: Operators, depth = 0): Token[] {
    const output: Token[] = [];
    const pending = [...tokens].reverse();
    for (let token = pending.pop(); token; token = pending.pop()) {
      this.#spend(1);
      const answer = operators?.(token.text, pending);
      const macro = token.hidden?.has(token.text) ? undefined : this.get(token.text);
      if (answer !== undefined) output.push({ text: answer ? "1" : "0", spaced: true });
      else if (!macro || (macro.parameters && pending.at(-1)?.text !== "(")) output.push(token);
      else
        for (const made of this.#replace(token, macro, pending, depth).reverse())
          pending.push(made);
    }
    return output;
  }

  #spend(amount: number): void {
    this.#budget -= amount;
    if (this.#budget < 0)
      throw new LimitError("A macro here expands without reasonable bound. Simplify it.");
  }

  #replace(name: Token, macro: Macro, pending: Token[], depth: number): Token[] {
    let outer = [...(name.hidden ?? [])];
    if (depth + outer.length > MAX_DEPTH)
      throw new LimitError(`Macros are nested over ${MAX_DEPTH} deep.`);
    let values: Token[][] = [];
    if (macro.parameters) {
      const before = pending.length;
      const call = takeArguments(name.text, macro, pending);
      this.#spend(before - pending.length);
      values = call.values;
      outer = outer.filter((hidden) => call.close.hidden?.has(hidden));
    }
    const hidden = new Set([...outer, name.text]);
    return this.#substitute(macro, values, depth).map((token, i) => {
      this.#spend(hidden.size + (token.hidden?.size ?? 0));
      return {
        text: token.text,
        spaced: i === 0 ? name.spaced : token.spaced,
        hidden: token.hidden ? new Set([...hidden, ...token.hidden]) : hidden,
      };
    });
  }

  #substitute({ body, parameters = [] }: Macro, values: Token[][], depth: number): Token[] {
    const valueAt = (i: number): Token[] | undefined => values[parameters.indexOf(body[i]?.text)];
    const output: Token[] = [];
    let pasting = false;
    let leftIsEmpty = true;
    for (let i = 0; i < body.length; i++) {
      const { text, spaced } = body[i];
      if (text === "##") {
        pasting = true;
        continue;
      }
      const quoted = text === "#" ? valueAt(i + 1) : undefined;
      const value = quoted ? undefined : valueAt(i);
      let pieces = value ?? [quoted ? { text: JSON.stringify(spell(quoted)), spaced } : body[i]];
      if (quoted) i++;
      if (value && !pasting && body[i + 1]?.text !== "##")
        pieces = this.expand(value, undefined, depth + 1);
      const left = pasting && !leftIsEmpty ? output.at(-1) : undefined;
      leftIsEmpty = pieces.length === 0 && (leftIsEmpty || !pasting);
      pasting = false;
      // GNU C: `, ## __VA_ARGS__` pastes nothing, and loses its comma when there are no arguments.
      if (left?.text === "," && pieces.length === 0) output.pop();
      else if (left && left.text !== "," && pieces.length > 0) {
        output.pop();
        pieces = [{ text: left.text + pieces[0].text, spaced: left.spaced }, ...pieces.slice(1)];
      } else if (pieces.length > 0) pieces = [{ ...pieces[0], spaced }, ...pieces.slice(1)];
      this.#spend(parameters.length);
      for (const piece of pieces) {
        this.#spend(1 + (piece.text.length >> 2));
        output.push(piece);
      }
    }
    return output;
  }
}

/** Takes a parenthesised argument list off the end of `pending`. */
function takeArguments(
  name: string,
  { parameters = [], variadic }: Macro,
  pending: Token[],
): { values: Token[][]; close: Token } {
  const values: Token[][] = [[]];
  pending.pop();
  for (let nesting = 0, token = pending.pop(); token; token = pending.pop()) {
    if (token.text === ")" && nesting === 0) {
      if (parameters.length === 0 && values[0].length === 0) values.shift();
      if (variadic && values.length === parameters.length - 1) values.push([]);
      if (values.length === parameters.length) return { values, close: token };
      throw new LineError(
        `${name} takes ${parameters.length} arguments, but is given ${values.length}.`,
      );
    }
    if (token.text === "(") nesting++;
    if (token.text === ")") nesting--;
    const rest = variadic && values.length === parameters.length;
    if (token.text === "," && nesting === 0 && !rest) values.push([]);
    else values[values.length - 1].push(token);
  }
  throw new LineError(`The arguments of ${name} lack their ")".`);
}
