import {
  checkBytes,
  concat,
  copyBytes,
  defaultRandom,
  fail,
  isPromise,
  type Random,
  runAsync,
  runSync,
  type Task,
  toBytes,
  uintToBytes,
  wipe,
} from "@tinsel/core";
import { badInput, drawRandomiser, ID_SIZE, OTS_TYPE, publicHash, signOnce } from "./ots.ts";
import { innerNode, LEAVES, LMS_TYPE, leafNode } from "./tree.ts";
import { type LmsPublicKey, parseOtsPublicKey, parsePublicKey } from "./verify.ts";

/** Where a call's randomness comes from. */
export interface LmsOptions {
  readonly random?: Random;
}

/** A key that can make a fixed number of signatures: 1,024 for LMS, and one for LM-OTS. */
export interface LmsPrivateKey extends Disposable {
  readonly publicKey: LmsPublicKey;
  /** The signatures that are left. */
  readonly remaining: number;
  /** Spends a leaf on this message. */
  sign(message: string | Uint8Array, options?: LmsOptions): Uint8Array;
}

/** What a key is derived from (RFC 8554, appendix A). */
export interface LmsSecret {
  /** 16 random bytes, which become part of the public key. */
  readonly keyId: Uint8Array;
  /** The secret: 32 random bytes. Fewer than 16 are refused. */
  readonly seed: Uint8Array;
}

/** A key that outlives the process. Two signatures from one leaf let anyone forge others. */
export interface StoredLmsKey extends LmsSecret {
  /** What `save` was last given, or 0 for a new key. */
  readonly nextLeaf: number;
  /**
   * Stores the number for good before it returns, or throws. It runs before each signature is
   * made, so a crash can waste a leaf but never repeat one. It must not be async.
   */
  save(nextLeaf: number): void;
}

const MIN_SEED_SIZE = 16;

function copySecret({ keyId, seed }: LmsSecret): LmsSecret {
  if (checkBytes(keyId, "The key id").length !== ID_SIZE)
    badInput(`The key id must be ${ID_SIZE} bytes.`);
  if (checkBytes(seed, "The seed").length < MIN_SEED_SIZE)
    badInput(`The seed needs at least ${MIN_SEED_SIZE} bytes.`);
  return { keyId: copyBytes(keyId), seed: copyBytes(seed) };
}

function checkLeaf(leaf: number, most: number): number {
  return Number.isInteger(leaf) && leaf >= 0 && leaf <= most
    ? leaf
    : badInput(`The leaf must be a whole number from 0 to ${most}.`);
}

/** The public face of a key. `spend` signs with the next leaf, or throws if there is none. */
function privateKey(
  publicKey: LmsPublicKey,
  seed: Uint8Array,
  remaining: () => number,
  spend: (randomiser: Uint8Array, message: Uint8Array, checkLive: () => void) => Uint8Array,
): LmsPrivateKey {
  let disposed = false;
  const checkLive = (): void => {
    if (disposed) fail("TINSEL_ERR_DISPOSED", "This key was disposed.");
  };
  return {
    publicKey,
    get remaining() {
      return disposed ? 0 : remaining();
    },
    sign(message, { random = defaultRandom } = {}) {
      const bytes = toBytes(message, "The message");
      const randomiser = drawRandomiser(random);
      checkLive();
      return spend(randomiser, bytes, checkLive);
    },
    [Symbol.dispose]() {
      disposed = true;
      wipe(seed);
    },
  };
}

/** Every node of the tree, by its number. It offers a turn after each leaf. */
function* growTree({ keyId, seed }: LmsSecret): Task<Uint8Array[]> {
  const nodes = new Array<Uint8Array>(2 * LEAVES);
  for (let leaf = 0; leaf < LEAVES; leaf++) {
    nodes[LEAVES + leaf] = leafNode(keyId, leaf, publicHash({ keyId, leaf }, seed));
    yield;
  }
  for (let node = LEAVES - 1; node > 0; node--) {
    nodes[node] = innerNode(keyId, node, nodes[2 * node], nodes[2 * node + 1]);
  }
  return nodes;
}

function saveNow(stored: StoredLmsKey, nextLeaf: number): void {
  const result: unknown = stored.save(nextLeaf);
  if (!isPromise(result)) return;
  // Nobody will see how that promise ends, so its rejection must not end the process.
  result.then(undefined, () => undefined);
  badInput("`save` returned a promise. It must store the number before it returns.");
}

function* openTask(stored: StoredLmsKey): Task<LmsPrivateKey> {
  let next = checkLeaf(stored.nextLeaf, LEAVES);
  if (typeof stored.save !== "function") badInput("A stored key needs a `save` function.");
  const { keyId, seed } = copySecret(stored);
  const nodes = yield* growTree({ keyId, seed });
  const type = uintToBytes(LMS_TYPE, 4);
  const publicKey = parsePublicKey(concat(type, uintToBytes(OTS_TYPE, 4), keyId, nodes[1]));
  let saving = false;
  return privateKey(
    publicKey,
    seed,
    () => LEAVES - next,
    (randomiser, message, checkLive) => {
      if (next === LEAVES)
        fail("MBEDTLS_ERR_LMS_OUT_OF_PRIVATE_KEYS", "This key has used all its leaves.");
      // The outer call could go on to store its smaller number over the inner one's.
      if (saving) badInput("`save` must not sign.");
      const leaf = next++;
      saving = true;
      try {
        saveNow(stored, next);
      } finally {
        saving = false;
      }
      checkLive();
      const path = [];
      for (let node = LEAVES + leaf; node > 1; node >>= 1) path.push(nodes[node ^ 1]);
      return concat(
        uintToBytes(leaf, 4),
        signOnce({ keyId, leaf }, seed, randomiser, message),
        type,
        ...path,
      );
    },
  );
}

function* generateTask({ random = defaultRandom }: LmsOptions): Task<LmsPrivateKey> {
  const seed = random(32);
  const key = yield* openTask({ keyId: random(ID_SIZE), seed, nextLeaf: 0, save: () => undefined });
  wipe(seed);
  return key;
}

/** A new LMS key that lives only in memory. It takes nine million hashes: a second or more. */
export function generateKey(options: LmsOptions = {}): LmsPrivateKey {
  return runSync(generateTask(options));
}

/** {@link generateKey} that keeps the event loop free. */
export function generateKeyAsync(options: LmsOptions = {}): Promise<LmsPrivateKey> {
  return runAsync(generateTask(options));
}

/** The LMS key of a stored secret. Open it in one place at a time. It is as slow as generating. */
export function openKey(stored: StoredLmsKey): LmsPrivateKey {
  return runSync(openTask(stored));
}

/** {@link openKey} that keeps the event loop free. */
export function openKeyAsync(stored: StoredLmsKey): Promise<LmsPrivateKey> {
  return runAsync(openTask(stored));
}

/** A bare LM-OTS key, which signs once. Never make the same one twice. */
export function otsKey(secret: LmsSecret & { readonly leaf: number }): LmsPrivateKey {
  const { keyId, seed } = copySecret(secret);
  const leaf = { keyId, leaf: checkLeaf(secret.leaf, 0xffffffff) };
  const bytes = concat(
    uintToBytes(OTS_TYPE, 4),
    keyId,
    uintToBytes(leaf.leaf, 4),
    publicHash(leaf, seed),
  );
  let remaining = 1;
  return privateKey(
    parseOtsPublicKey(bytes),
    seed,
    () => remaining,
    (randomiser, message) => {
      if (!remaining) badInput("This one-time key has been used.");
      remaining = 0;
      const signature = signOnce(leaf, seed, randomiser, message);
      wipe(seed);
      return signature;
    },
  );
}
