import { writePem } from "@tinsel/asn1";
import { concat } from "@tinsel/core";
import type { Dice } from "../dice.ts";
import { mutateText, saved } from "./text.ts";

/** What means something to a reader of PEM. */
export const PEM_WORDS: readonly string[] = [
  ...["-----", "BEGIN ", "END ", "-----BEGIN CERTIFICATE-----\n", "-----END CERTIFICATE-----\n"],
  ...["Proc-Type: 4,ENCRYPTED\n", "DEK-Info: DES-CBC,0011223344556677\n", "Name: value\n"],
  ...["AES-256-CBC", "DES-EDE3-CBC", "PRIVATE KEY", "PUBLIC KEY", "==", "MIIB", "\\u002d"],
];

/** DER in one of the forms that files have it in. The armour may be mutated in turn. */
export function asFile(dice: Dice, label: string, der: Uint8Array): string | Uint8Array {
  // Callers may pass views that start anywhere.
  if (!dice.oneIn(4)) return concat([0], der).subarray(1);
  const pem = writePem(label, der);
  const text = dice.oneIn(2) ? pem : mutateText(dice, pem, PEM_WORDS);
  return dice.oneIn(2) ? text : saved(dice, text);
}
