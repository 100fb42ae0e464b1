import { catalogue } from "@tinsel/config/catalogue";
import type { Macros } from "../c/macros.ts";
import { isKnown, unknownOption } from "../check/names.ts";
import type { Log, Place } from "../diagnostics.ts";

/** A change to one option, made after the header is read. */
export interface Edit {
  readonly name: string;
  /** Its text in C. `true` is its default value, and `false` removes it. */
  readonly value: string | boolean;
  readonly at: Place;
}

/** The edits whose option exists. No other tool reads them, so a strange name must be a slip. */
export function knownEdits(edits: readonly Edit[], log: Log): Edit[] {
  for (const { name, at } of edits) if (!isKnown(name)) log.error(at, unknownOption(name));
  return edits.filter(({ name }) => isKnown(name));
}

/** The edits that `--set` and `--unset` ask for. */
export function editsOfArguments(
  { set = [], unset = [] }: { set?: readonly string[]; unset?: readonly string[] },
  log: Log,
): Edit[] {
  const sets = set.map((text): Edit => {
    const [name, ...value] = text.split("=");
    return { name, value: value.length === 0 || value.join("="), at: { file: "--set" } };
  });
  const unsets = unset.map((name): Edit => ({ name, value: false, at: { file: "--unset" } }));
  for (const { name, at } of unsets) {
    if (sets.some((edit) => edit.name === name))
      log.error(at, `${name} is both set and unset. Choose one.`);
  }
  return knownEdits([...sets, ...unsets], log);
}

/** Makes the edits, in order. */
export function applyEdits(macros: Macros, edits: readonly Edit[]): void {
  for (const { name, value, at } of edits) {
    const option = catalogue.get(name);
    const usual =
      option?.kind === "number" && typeof option.default === "number" ? `${option.default}` : "";
    if (value !== false) macros.define(name, value === true ? usual : value, at);
    // A toggle that is merely absent would take its default, which may be on.
    else if (option?.kind === "toggle") macros.define(name, "0", at);
    else macros.delete(name);
  }
}
