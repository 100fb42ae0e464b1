// TLS sends a round of EC J-PAKE as one message; PSA takes its values one at a time.

import { concat, copyBytes, fail } from "@tinsel/core";
import type { PakeCipherSuite } from "./drivers/types.ts";
import {
  ALG_JPAKE,
  ALG_SHA_256,
  ECC_FAMILY_SECP_R1,
  PAKE_PRIMITIVE,
  PAKE_PRIMITIVE_TYPE_ECC,
} from "./encodings/index.ts";

/** The server begins round two by naming the curve: secp256r1. */
const NAMED_CURVE = [3, 0, 23];

/** The one suite that Thread, TLS and the built-in code use. */
export const jpakeSuite = (): PakeCipherSuite => ({
  algorithm: ALG_JPAKE,
  primitive: PAKE_PRIMITIVE(PAKE_PRIMITIVE_TYPE_ECC, ECC_FAMILY_SECP_R1, 256),
  hash: ALG_SHA_256,
});

/** The values in a round: for each of its shares a key, and a proof in two parts. */
export const valuesIn = (round: number): number => (round === 1 ? 6 : 3);

const prefixOf = (round: number, fromServer: boolean): readonly number[] =>
  round === 2 && fromServer ? NAMED_CURVE : [];

/** A round's message, in which each value follows a byte for its length. */
export const joinRound = (
  round: number,
  fromServer: boolean,
  values: readonly Uint8Array[],
): Uint8Array =>
  concat(prefixOf(round, fromServer), ...values.flatMap((value) => [[value.length], value]));

/** The values in a round's message. */
export function splitRound(round: number, fromServer: boolean, message: Uint8Array): Uint8Array[] {
  const prefix = prefixOf(round, fromServer);
  const values: Uint8Array[] = [];
  let at = prefix.length;
  while (at < message.length && values.length < valuesIn(round)) {
    const end = at + 1 + message[at];
    values.push(copyBytes(message.subarray(at + 1, end)));
    at = end;
  }
  const whole = at === message.length && values.length === valuesIn(round);
  if (whole && prefix.every((byte, i) => message[i] === byte)) return values;
  return fail(
    "PSA_ERROR_DATA_INVALID",
    "The EC J-PAKE message is malformed, or for another curve.",
  );
}
