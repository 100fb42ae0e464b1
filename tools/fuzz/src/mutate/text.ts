import { toUtf8 } from "@tinsel/core";
import type { Dice } from "../dice.ts";
import { MAX_SIZE, mutateBytes } from "./bytes.ts";

const STRAYS = [..."\0\t\n\r\x1b \"#'(),-:=>\\{}\xa0\u200b\u2013\u202e\ufeff\ud800", "\r\n", "\\n"];

function mutateOnce(dice: Dice, text: string, words: readonly string[]): string {
  const parts = text.split(dice.pick([/(?<=\n)/, /\b/]));
  const at = dice.below(parts.length);
  const word = dice.pick(dice.oneIn(3) ? STRAYS : words);
  const flood = (part: string): string => part.repeat(dice.size(MAX_SIZE / (part.length + 1)));
  parts[at] = dice.pick<(part: string) => string>([
    () => "",
    () => word,
    () => dice.pick(parts),
    (part) => part + word,
    (part) => word + part,
    (part) => part.slice(0, dice.below(part.length)),
    (part) => flood(part),
    (part) => flood(word) + part,
  ])(parts[at] ?? "");
  return parts.join("");
}

/** Changes lines and words of a text. `words` are those that mean something in its format. */
export function mutateText(dice: Dice, text: string, words: readonly string[]): string {
  let mutant = text;
  dice.fewTimes(() => {
    mutant = mutateOnce(dice, mutant, words);
  });
  return mutant;
}

/** The text as one editor or another would save it, and now and then damaged. */
export function saved(dice: Dice, text: string): Uint8Array {
  const utf16 = (): Buffer => Buffer.from(`\ufeff${text}`, "utf16le");
  const bytes = dice.pick<() => Uint8Array>([
    () => toUtf8(text),
    () => toUtf8(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    () => Buffer.from(text, "latin1"),
    () => (dice.oneIn(2) ? utf16() : utf16().swap16()),
  ])();
  return dice.oneIn(8) ? mutateBytes(dice, bytes) : bytes;
}
