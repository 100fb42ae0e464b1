import { MBEDTLS_PSA_BUILTIN_ALG_JPAKE } from "@tinsel/config";
import { checkBytes, copyBytes, type Task, wipe } from "@tinsel/core";
import { jpakeContext } from "../builtin/jpake.ts";
import { dispatch, enter } from "../drivers/dispatch.ts";
import type { PakeCipherSuite, PakeContext, PakeStep } from "../drivers/types.ts";
import {
  ALG_IS_HASH,
  ALG_IS_PAKE,
  ALG_JPAKE,
  KEY_DERIVATION_INPUT_SECRET,
  KEY_TYPE_PASSWORD,
  KEY_TYPE_PASSWORD_HASH,
  KEY_USAGE_DERIVE,
  PAKE_INPUT_SIZE,
  PAKE_ROLE_NONE,
  PAKE_STEP_KEY_SHARE,
  PAKE_STEP_ZK_PROOF,
  PAKE_STEP_ZK_PUBLIC,
} from "../encodings/index.ts";
import { badState, checkKind, invalid, unfit, unsupportedAlgorithm } from "../errors.ts";
import type { KeyId } from "../keys/attributes.ts";
import type { Key } from "../keys/key.ts";
import { holdKey } from "../keys/lookup.ts";
import type { KeyDerivationOperation } from "./derivation.ts";
import { Lifecycle, type Operation, operation } from "./operation.ts";

/**
 * The calls of a password-authenticated key exchange. First set the password, the user and the peer.
 * Then, for each of J-PAKE's two rounds, do all the outputs and all the inputs, in either order.
 */
export interface PakeCalls {
  /** A key of the type `KEY_TYPE_PASSWORD` or `KEY_TYPE_PASSWORD_HASH`. */
  setPasswordKey(password: KeyId): void;
  /** Who this side is. The built-in code knows `"client"` and `"server"`. */
  setUser(userId: Uint8Array): void;
  setPeer(peerId: Uint8Array): void;
  /** J-PAKE has only `PAKE_ROLE_NONE`. */
  setRole(role: number): void;
  /** The next value to send. A share is three: the key share, the ZK public value and the ZK proof. */
  output(step: number): Uint8Array;
  /** Takes the peer's next value. */
  input(step: number, input: Uint8Array): void;
  /**
   * Ends the exchange, and makes its result the secret input of a derivation. With different
   * passwords the two sides get different results and no error, so confirm the key.
   */
  getImplicitKey(output: KeyDerivationOperation): void;
}

/** A password-authenticated key exchange in progress. */
export type PakeOperation = Operation<PakeCalls>;

type Flow = "output" | "input";

const SHARES = ["x1", "x2", "x2s"] as const;
const STEPS = [PAKE_STEP_KEY_SHARE, PAKE_STEP_ZK_PUBLIC, PAKE_STEP_ZK_PROOF];

/** How many values have gone each way by the end of each round. */
const ROUND_ONE = 6;
const ROUND_TWO = 9;

/** Where the next value of a flow belongs, if it may come now. */
function nextStep(done: Record<Flow, number>, flow: Flow, step: number): PakeStep {
  if (!STEPS.includes(step)) invalid(`J-PAKE has no step ${step}.`);
  const ours = done[flow];
  const theirs = done[flow === "output" ? "input" : "output"];
  const allowed =
    ours < ROUND_ONE ? [0, ROUND_ONE] : ours < ROUND_TWO ? [ROUND_ONE, ROUND_TWO] : [];
  if (!allowed.includes(theirs) || step !== STEPS[ours % 3])
    badState(`That J-PAKE ${flow} is out of order.`);
  done[flow]++;
  return { share: SHARES[Math.floor(ours / 3)], step };
}

/** Begins a password-authenticated key exchange. */
export function pakeSetup(cipherSuite: PakeCipherSuite): PakeOperation {
  const { algorithm, primitive, hash } = cipherSuite ?? invalid("A PAKE needs a cipher suite.");
  checkKind(algorithm, ALG_IS_PAKE, "a PAKE");
  checkKind(hash, ALG_IS_HASH, "a hash");
  if (algorithm !== ALG_JPAKE) unsupportedAlgorithm(algorithm);
  const names: { user?: Uint8Array; peer?: Uint8Array } = {};
  const done = { output: 0, input: 0 };
  let password: Key | undefined;
  let context: PakeContext | undefined;
  const life = new Lifecycle(() => {
    try {
      context?.abort?.();
    } finally {
      password?.release();
    }
  });

  const setName = (who: "user" | "peer", name: Uint8Array): void => {
    if (names[who]) badState(`The ${who} has been set already.`);
    if (checkBytes(name, "A name").length === 0) invalid(`The ${who} cannot be empty.`);
    names[who] = copyBytes(name);
  };

  /** The first step ends the collecting of inputs, and lets the password choose the driver. */
  function* started(): Task<PakeContext> {
    const { user, peer } = names;
    if (!password || !user || !peer)
      return badState("Set the password, the user and the peer first.");
    const inputs = { cipherSuite: { algorithm, primitive, hash }, password, user, peer };
    context ??= yield* dispatch(
      password.location,
      (driver) => driver.pakeSetup?.(inputs),
      () =>
        MBEDTLS_PSA_BUILTIN_ALG_JPAKE ? jpakeContext(inputs) : unsupportedAlgorithm(algorithm),
    );
    return context;
  }

  return operation<PakeCalls>(life, {
    *setPasswordKey(key: KeyId) {
      if (password) badState("The password has been set already.");
      password = yield* holdKey(key, KEY_USAGE_DERIVE, algorithm);
      const { type } = password.attributes;
      if (type !== KEY_TYPE_PASSWORD && type !== KEY_TYPE_PASSWORD_HASH) unfit(type, algorithm);
    },
    setUser: (userId: Uint8Array) => setName("user", userId),
    setPeer: (peerId: Uint8Array) => setName("peer", peerId),
    setRole(role: number) {
      if (context) badState("The role comes before the first step.");
      if (role !== PAKE_ROLE_NONE) invalid("J-PAKE has no roles.");
    },
    *output(step: number) {
      const running = yield* started();
      return yield* enter(() => running.output(nextStep(done, "output", step)));
    },
    *input(step: number, input: Uint8Array) {
      const running = yield* started();
      const most = PAKE_INPUT_SIZE(algorithm, primitive, step) || Infinity;
      const { length } = checkBytes(input, "The input");
      if (length === 0 || length > most) invalid(`That step has no input of ${length} bytes.`);
      yield* enter(() => running.input(nextStep(done, "input", step), input));
    },
    *getImplicitKey(output: KeyDerivationOperation) {
      life.end();
      try {
        if (done.output < ROUND_TWO || done.input < ROUND_TWO)
          badState("The exchange is not finished.");
        const running = yield* started();
        const shared = yield* enter(() => running.getImplicitKey());
        try {
          output.inputBytes(KEY_DERIVATION_INPUT_SECRET, shared);
        } finally {
          wipe(shared);
        }
      } catch (error) {
        output.abort();
        throw error;
      }
    },
  });
}
