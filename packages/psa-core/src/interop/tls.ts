// The secrets of TLS that are no private keys, in the shapes that `@tinsel/ssl` takes.

import {
  copyBytes,
  EMPTY,
  type Hash,
  isBytes,
  type MaybePromise,
  type Task,
  toUtf8,
} from "@tinsel/core";
import { runEagerly } from "../call.ts";
import {
  ALG_HKDF_EXTRACT,
  ALG_TLS12_ECJPAKE_TO_PMS,
  ALG_TLS12_PSK_TO_MS,
  KEY_DERIVATION_INPUT_LABEL,
  KEY_DERIVATION_INPUT_OTHER_SECRET,
  KEY_DERIVATION_INPUT_SALT,
  KEY_DERIVATION_INPUT_SECRET,
  KEY_DERIVATION_INPUT_SEED,
  PAKE_STEP_KEY_SHARE,
} from "../encodings/index.ts";
import { joinRound, jpakeSuite, splitRound, valuesIn } from "../jpake-messages.ts";
import type { KeyId } from "../keys/attributes.ts";
import { keyDerivationSetup } from "../operations/derivation.ts";
import { Deriver } from "../operations/deriver.ts";
import { pakeSetup } from "../operations/pake.ts";

/** A pre-shared key that stays in PSA, for the `psk` option of a connection. */
export interface TlsPsk {
  tls12MasterSecret(
    hash: Hash,
    label: string,
    seed: Uint8Array,
    otherSecret?: Uint8Array,
  ): MaybePromise<Uint8Array>;
  tls13EarlySecret(hash: Hash): MaybePromise<Uint8Array>;
}

/** One side of EC J-PAKE, in the messages of TLS. */
export interface TlsEcjpake extends Disposable {
  writeRoundOne(): Uint8Array;
  readRoundOne(message: Uint8Array): void;
  writeRoundTwo(): Uint8Array;
  readRoundTwo(message: Uint8Array): void;
  deriveSecret(): Uint8Array;
}

/** The whole output of a derivation. An input that is no bytes is a key. */
function* deriveAll(
  algorithm: number,
  inputs: readonly (readonly [step: number, value: Uint8Array | KeyId | undefined])[],
): Task<Uint8Array> {
  const deriver = new Deriver(algorithm);
  try {
    for (const [step, value] of inputs) {
      if (isBytes(value)) deriver.inputBytes(step, value);
      else if (value !== undefined) yield* deriver.inputKey(step, value);
    }
    return yield* deriver.output(deriver.capacity);
  } finally {
    deriver.release();
  }
}

/**
 * A key of the type `KEY_TYPE_DERIVE` as a TLS PSK. Its policy must allow `ALG_TLS12_PSK_TO_MS(hash)`
 * for TLS 1.2, and `ALG_HKDF_EXTRACT(hash)` for TLS 1.3; one can be the enrollment algorithm.
 */
export const tlsPsk = (key: KeyId): TlsPsk => ({
  tls12MasterSecret: (hash, label, seed, otherSecret) =>
    runEagerly(
      deriveAll(ALG_TLS12_PSK_TO_MS(hash.id), [
        [KEY_DERIVATION_INPUT_SEED, seed],
        [KEY_DERIVATION_INPUT_OTHER_SECRET, otherSecret],
        [KEY_DERIVATION_INPUT_SECRET, key],
        [KEY_DERIVATION_INPUT_LABEL, toUtf8(label)],
      ]),
    ),
  tls13EarlySecret: (hash) =>
    runEagerly(
      deriveAll(ALG_HKDF_EXTRACT(hash.id), [
        [KEY_DERIVATION_INPUT_SALT, EMPTY],
        [KEY_DERIVATION_INPUT_SECRET, key],
      ]),
    ),
});

function startEcjpake(password: KeyId, role: "client" | "server"): TlsEcjpake {
  const isServer = role === "server";
  const pake = pakeSetup(jpakeSuite());
  pake.setPasswordKey(password);
  pake.setUser(toUtf8(role));
  pake.setPeer(toUtf8(isServer ? "client" : "server"));
  const stepOf = (index: number): number => PAKE_STEP_KEY_SHARE + (index % 3);
  // A second ClientHello, as DTLS sends, must repeat the first one's round.
  const written: Uint8Array[] = [];
  const write = (round: number): Uint8Array => {
    written[round] ??= joinRound(
      round,
      isServer,
      Array.from({ length: valuesIn(round) }, (_, i) => pake.output(stepOf(i))),
    );
    return copyBytes(written[round]);
  };
  const read = (round: number, message: Uint8Array): void => {
    for (const [i, value] of splitRound(round, !isServer, message).entries())
      pake.input(stepOf(i), value);
  };
  return {
    writeRoundOne: () => write(1),
    readRoundOne: (message) => read(1, message),
    writeRoundTwo: () => write(2),
    readRoundTwo: (message) => read(2, message),
    deriveSecret() {
      const derivation = keyDerivationSetup(ALG_TLS12_ECJPAKE_TO_PMS);
      try {
        pake.getImplicitKey(derivation);
        return derivation.outputBytes(derivation.getCapacity());
      } finally {
        derivation.abort();
      }
    },
    [Symbol.dispose]: pake.abort,
  };
}

/** A password key for `ALG_JPAKE` as the `ecjpake` option of a connection. Its driver must not wait. */
export const tlsEcjpake =
  (password: KeyId): ((role: "client" | "server") => TlsEcjpake) =>
  (role) =>
    startEcjpake(password, role);
