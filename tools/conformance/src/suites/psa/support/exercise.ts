// Uses a key in every way that its policy allows.
import { concat, EMPTY, toUtf8 } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import type { Case } from "../../../case.ts";
import { refused } from "./session.ts";

const MESSAGE = toUtf8("sixteen bytes...");

interface Use extends psa.KeyAttributes {
  readonly c: Case;
  readonly key: psa.KeyId;
}

/** Makes something with one usage and checks it with another. Without the first, a fake is refused. */
function makeAndCheck(
  { c, usage }: Use,
  flags: readonly [make: number, check: number],
  make: () => Uint8Array,
  check: (made: Uint8Array) => unknown,
): void {
  const made = usage & flags[0] ? make() : undefined;
  if (!(usage & flags[1])) return;
  if (made) check(made);
  else refused(c, "INVALID_SIGNATURE", () => check(new Uint8Array(64)));
}

const MESSAGE_FLAGS = [psa.KEY_USAGE_SIGN_MESSAGE, psa.KEY_USAGE_VERIFY_MESSAGE] as const;
const HASH_FLAGS = [psa.KEY_USAGE_SIGN_HASH, psa.KEY_USAGE_VERIFY_HASH] as const;
const CIPHER_FLAGS = [psa.KEY_USAGE_ENCRYPT, psa.KEY_USAGE_DECRYPT] as const;

function mac(use: Use): void {
  const algorithm = use.algorithm & ~0x8000;
  makeAndCheck(
    use,
    MESSAGE_FLAGS,
    () => psa.macCompute(use.key, algorithm, MESSAGE),
    (made) => psa.macVerify(use.key, algorithm, MESSAGE, made),
  );
}

function aead(use: Use): void {
  const { c, key, type } = use;
  const algorithm = use.algorithm & ~0x8000;
  const nonce = new Uint8Array(psa.AEAD_NONCE_LENGTH(type, algorithm));
  makeAndCheck(
    use,
    CIPHER_FLAGS,
    () => psa.aeadEncrypt(key, algorithm, nonce, EMPTY, MESSAGE),
    (made) => c.equal(psa.aeadDecrypt(key, algorithm, nonce, EMPTY, made), MESSAGE),
  );
}

function signature(use: Use): void {
  const { key } = use;
  const algorithm = psa.ALG_IS_WILDCARD(use.algorithm)
    ? use.algorithm ^ psa.ALG_ANY_HASH ^ psa.ALG_SHA_256
    : use.algorithm;
  const hash = new Uint8Array(psa.HASH_LENGTH(algorithm) || 16).fill(1);
  makeAndCheck(
    use,
    HASH_FLAGS,
    () => psa.signHash(key, algorithm, hash),
    (made) => psa.verifyHash(key, algorithm, hash, made),
  );
  if (!psa.ALG_IS_SIGN_MESSAGE(algorithm)) return;
  makeAndCheck(
    use,
    MESSAGE_FLAGS,
    () => psa.signMessage(key, algorithm, MESSAGE),
    (made) => psa.verifyMessage(key, algorithm, MESSAGE, made),
  );
}

function encryption({ c, key, type, bits, usage, algorithm }: Use): void {
  const symmetric = psa.ALG_IS_CIPHER(algorithm);
  const [encrypt, decrypt] = symmetric
    ? [psa.cipherEncrypt, psa.cipherDecrypt]
    : [psa.asymmetricEncrypt, psa.asymmetricDecrypt];
  const ciphertext = usage & psa.KEY_USAGE_ENCRYPT ? encrypt(key, algorithm, MESSAGE) : undefined;
  if (!(usage & psa.KEY_USAGE_DECRYPT)) return;
  if (ciphertext) {
    c.equal(decrypt(key, algorithm, ciphertext), MESSAGE);
  } else if (symmetric && algorithm !== psa.ALG_CBC_PKCS7) {
    const input = concat(new Uint8Array(psa.CIPHER_IV_LENGTH(type, algorithm)), MESSAGE);
    c.equal(decrypt(key, algorithm, input).length, MESSAGE.length);
  } else if (!symmetric) {
    refused(c, "INVALID_PADDING", () => decrypt(key, algorithm, new Uint8Array(bits / 8)));
  }
}

/** Gives a derivation all its inputs: `secret` supplies its own, and the others are these two. */
export function feed(
  algorithm: number,
  secret: (operation: psa.KeyDerivationOperation, step: number) => void,
  first: Uint8Array,
  second: Uint8Array,
): psa.KeyDerivationOperation {
  const operation = psa.keyDerivationSetup(algorithm);
  const kdf = psa.ALG_IS_KEY_AGREEMENT(algorithm)
    ? psa.ALG_KEY_AGREEMENT_GET_KDF(algorithm)
    : algorithm;
  if (psa.ALG_IS_PBKDF2(kdf)) {
    operation.inputInteger(psa.KEY_DERIVATION_INPUT_COST, integerOf(first));
    operation.inputBytes(psa.KEY_DERIVATION_INPUT_SALT, second);
    secret(operation, psa.KEY_DERIVATION_INPUT_PASSWORD);
    return operation;
  }
  const tls = psa.ALG_IS_TLS12_PRF(kdf) || psa.ALG_IS_TLS12_PSK_TO_MS(kdf);
  const salted = psa.ALG_IS_HKDF(kdf) || psa.ALG_IS_HKDF_EXTRACT(kdf);
  if (tls) operation.inputBytes(psa.KEY_DERIVATION_INPUT_SEED, first);
  if (salted) operation.inputBytes(psa.KEY_DERIVATION_INPUT_SALT, first);
  secret(operation, psa.KEY_DERIVATION_INPUT_SECRET);
  if (tls) operation.inputBytes(psa.KEY_DERIVATION_INPUT_LABEL, second);
  if (psa.ALG_IS_HKDF(kdf) || psa.ALG_IS_HKDF_EXPAND(kdf))
    operation.inputBytes(psa.KEY_DERIVATION_INPUT_INFO, second);
  return operation;
}

/** Big-endian bytes as a number. */
export const integerOf = (bytes: Uint8Array): number =>
  bytes.reduce((sum, byte) => sum * 256 + byte, 0);

function derivation({ c, key, type, bits, usage, algorithm }: Use): void {
  if (!(usage & psa.KEY_USAGE_DERIVE)) return;
  const agrees = psa.ALG_IS_KEY_AGREEMENT(algorithm);
  if (psa.ALG_IS_RAW_KEY_AGREEMENT(algorithm)) {
    const shared = psa.rawKeyAgreement(algorithm, key, psa.exportPublicKey(key));
    c.equal(shared.length, psa.RAW_KEY_AGREEMENT_OUTPUT_SIZE(type, bits));
    return;
  }
  const kdf = agrees ? psa.ALG_KEY_AGREEMENT_GET_KDF(algorithm) : algorithm;
  const length = kdf === psa.ALG_TLS12_ECJPAKE_TO_PMS ? 32 : 1;
  const secret = (operation: psa.KeyDerivationOperation, step: number): void =>
    agrees
      ? operation.keyAgreement(step, key, psa.exportPublicKey(key))
      : operation.inputKey(step, key);
  const derive = (): void =>
    c.equal(feed(algorithm, secret, Uint8Array.of(1), MESSAGE).outputBytes(length).length, length);
  if (psa.ALG_IS_HKDF_EXPAND(kdf) && Math.ceil(bits / 8) !== psa.HASH_LENGTH(kdf))
    refused(c, "INVALID_ARGUMENT", derive);
  else derive();
}

/** An exported key must be one that imports again, to the same key. */
function exports({ c, key, type, bits, usage }: Use): void {
  const reimport = (as: number, data: Uint8Array): void => {
    c.check(data.length <= psa.EXPORT_KEY_OUTPUT_SIZE(as, bits), "The export fits its size macro");
    const twin = psa.importKey({ type: as, bits, usage: psa.KEY_USAGE_EXPORT }, data);
    c.equal(psa.exportKey(twin), data);
    psa.destroyKey(twin);
  };
  if (usage & psa.KEY_USAGE_EXPORT || psa.KEY_TYPE_IS_PUBLIC_KEY(type))
    reimport(type, psa.exportKey(key));
  else refused(c, "NOT_PERMITTED", () => psa.exportKey(key));
  if (psa.KEY_TYPE_IS_ASYMMETRIC(type))
    reimport(psa.KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR(type), psa.exportPublicKey(key));
  else refused(c, "INVALID_ARGUMENT", () => psa.exportPublicKey(key));
}

/** Uses a key with its algorithm, or with another that its policy allows, and exports it. */
export function exercise(c: Case, key: psa.KeyId, other?: number): void {
  const attributes = psa.getKeyAttributes(key);
  const algorithm = other ?? attributes.algorithm;
  const use = { ...attributes, c, key, algorithm };
  if (psa.ALG_IS_MAC(algorithm)) mac(use);
  else if (psa.ALG_IS_AEAD(algorithm)) aead(use);
  else if (psa.ALG_IS_SIGN(algorithm)) signature(use);
  else if (psa.ALG_IS_CIPHER(algorithm) || psa.ALG_IS_ASYMMETRIC_ENCRYPTION(algorithm))
    encryption(use);
  else if (psa.ALG_IS_KEY_DERIVATION_OR_AGREEMENT(algorithm)) derivation(use);
  else c.equal(algorithm, 0, "An algorithm that cannot be exercised");
  exports(use);
}

/** A derivation that has all its inputs, and whose secret is a key of these bytes. */
export function deriveFromKey(
  algorithm: number,
  secret: Uint8Array,
  first: Uint8Array,
  second: Uint8Array,
): psa.KeyDerivationOperation {
  const key = psa.importKey(
    { type: psa.KEY_TYPE_DERIVE, usage: psa.KEY_USAGE_DERIVE, algorithm },
    secret,
  );
  // The suite gives this algorithm its point as the first input, and a key that means nothing.
  const isPoint = algorithm === psa.ALG_TLS12_ECJPAKE_TO_PMS;
  return feed(
    algorithm,
    (operation, step) =>
      isPoint ? operation.inputBytes(step, first) : operation.inputKey(step, key),
    first,
    second,
  );
}
