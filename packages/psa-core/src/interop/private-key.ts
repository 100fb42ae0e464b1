// A PSA key behind pk's interface, which is all that certificates and TLS know of a key.

import { MBEDTLS_RSA_C } from "@tinsel/config";
import { EMPTY, type Hash, type MaybePromise, messageOf, type Task, wait } from "@tinsel/core";
import type { Curve } from "@tinsel/ecp";
import * as pk from "@tinsel/pk";
import * as rsa from "@tinsel/rsa";
import { runEagerly } from "../call.ts";
import {
  ALG_DETERMINISTIC_ECDSA,
  ALG_ECDH,
  ALG_ECDSA,
  ALG_PURE_EDDSA,
  ALG_RSA_OAEP,
  ALG_RSA_PKCS1V15_CRYPT,
  ALG_RSA_PKCS1V15_SIGN,
  ALG_RSA_PSS,
  ALG_RSA_PSS_ANY_SALT,
  ALG_SHA_256,
  ECC_FAMILY_TWISTED_EDWARDS,
  KEY_TYPE_ECC_GET_FAMILY,
  KEY_TYPE_IS_KEY_PAIR,
  KEY_TYPE_IS_RSA,
  KEY_USAGE_DECRYPT,
  KEY_USAGE_DERIVE,
  KEY_USAGE_SIGN_MESSAGE,
} from "../encodings/index.ts";
import { failAsPk, hasCode, hex, notPermitted } from "../errors.ts";
import type { KeyAttributes } from "../keys/attributes.ts";
import { allowsAlgorithm } from "../keys/policy.ts";
import { eccGroupFromPsa } from "./curves.ts";
import { ecdsaRawToDer } from "./signatures.ts";

/** The calls on one key, whether it is in this process or behind a service. */
export interface KeyCalls {
  signMessage(algorithm: number, message: Uint8Array): MaybePromise<Uint8Array>;
  rawKeyAgreement(peerKey: Uint8Array): MaybePromise<Uint8Array>;
  asymmetricDecrypt(
    algorithm: number,
    input: Uint8Array,
    label: Uint8Array,
    fallback?: Uint8Array,
  ): MaybePromise<Uint8Array>;
}

/** PSA's number for a hash of `@tinsel/md`. */
const algorithmOf = (hash: Hash): number => 0x02000000 | hash.id;

/** What pk calls a key of this type. */
export function pkKind({ type, bits }: Pick<KeyAttributes, "type" | "bits">): {
  type: pk.KeyType;
  curve?: Curve;
} {
  if (KEY_TYPE_IS_RSA(type)) return { type: "rsa" };
  const family = KEY_TYPE_ECC_GET_FAMILY(type);
  if (family === ECC_FAMILY_TWISTED_EDWARDS && bits === 255) return { type: "ed25519" };
  const curve = eccGroupFromPsa(family, bits);
  return curve
    ? { type: "ec", curve }
    : failAsPk("MBEDTLS_ERR_PK_BAD_INPUT_DATA", `pk has no ${bits}-bit keys of type ${hex(type)}.`);
}

/** A public key of pk, from PSA's export format. */
export function publicKeyFrom(attributes: KeyAttributes, data: Uint8Array): pk.PublicKey {
  const kind = pkKind(attributes);
  const numbers = MBEDTLS_RSA_C && kind.type === "rsa" ? rsa.readPublicKey(data) : undefined;
  return pk.importPublicKey({ ...kind, point: data, n: numbers?.n, e: numbers?.e });
}

/** The algorithms that make such a signature with such a key, best first. */
function signatureAlgorithms(type: pk.KeyType, algorithm: pk.SignatureAlgorithm): number[] {
  if (algorithm.scheme === "ed25519") return type === "ed25519" ? [ALG_PURE_EDDSA] : [];
  if (type !== (algorithm.scheme === "ecdsa" ? "ec" : "rsa")) return [];
  const hash = algorithmOf(algorithm.hash);
  if (algorithm.scheme === "ecdsa") return [ALG_DETERMINISTIC_ECDSA(hash), ALG_ECDSA(hash)];
  if (algorithm.scheme !== "rsa-pss") return [ALG_RSA_PKCS1V15_SIGN(hash)];
  const { mgfHash = algorithm.hash, saltLength = algorithm.hash.size } = algorithm;
  const standard = mgfHash.id === algorithm.hash.id && saltLength === algorithm.hash.size;
  return standard ? [ALG_RSA_PSS(hash), ALG_RSA_PSS_ANY_SALT(hash)] : [];
}

function* decrypt(
  calls: KeyCalls,
  ciphertext: Uint8Array,
  { padding, hash, label = EMPTY, fallback }: pk.DecryptOptions,
): Task<Uint8Array> {
  const algorithm =
    padding === "oaep"
      ? ALG_RSA_OAEP(hash ? algorithmOf(hash) : ALG_SHA_256)
      : ALG_RSA_PKCS1V15_CRYPT;
  try {
    const plaintext = yield* wait(calls.asymmetricDecrypt(algorithm, ciphertext, label, fallback));
    return fallback && plaintext.length !== fallback.length ? fallback : plaintext;
  } catch (error) {
    if (!hasCode(error, "PSA_ERROR_INVALID_PADDING")) throw error;
    // A driver or a service can only report bad padding. The peer at least is not told of it.
    return fallback ?? failAsPk("MBEDTLS_ERR_RSA_INVALID_PADDING", messageOf(error), error);
  }
}

/** The key with these attributes and this exported public key. It has what its policy allows. */
export function privateKeyOver(
  attributes: KeyAttributes,
  exportedPublicKey: Uint8Array,
  calls: KeyCalls,
): pk.PrivateKey {
  const publicKey = publicKeyFrom(attributes, exportedPublicKey);
  const { id, type, usage } = attributes;
  if (!KEY_TYPE_IS_KEY_PAIR(type))
    failAsPk("MBEDTLS_ERR_PK_BAD_INPUT_DATA", `The key ${hex(id)} is not a key pair.`);
  const choose = (algorithm: pk.SignatureAlgorithm): number | undefined =>
    signatureAlgorithms(publicKey.type, algorithm).find(
      (candidate) => usage & KEY_USAGE_SIGN_MESSAGE && allowsAlgorithm(attributes, candidate),
    );

  function* sign(algorithm: pk.SignatureAlgorithm, message: Uint8Array): Task<Uint8Array> {
    const chosen =
      choose(algorithm) ??
      notPermitted(
        `The policy of the key ${hex(id)} does not allow this ${algorithm.scheme} signature.`,
      );
    const signature = yield* wait(calls.signMessage(chosen, message));
    return algorithm.scheme === "ecdsa" ? ecdsaRawToDer(attributes.bits, signature) : signature;
  }

  const agrees =
    publicKey.type === "ec" && usage & KEY_USAGE_DERIVE && allowsAlgorithm(attributes, ALG_ECDH);
  const decrypts = publicKey.type === "rsa" && usage & KEY_USAGE_DECRYPT;
  return {
    publicKey,
    canSign: (algorithm) => choose(algorithm) !== undefined,
    sign: (algorithm, message) => runEagerly(sign(algorithm, message)),
    agree: agrees ? calls.rawKeyAgreement : undefined,
    decrypt: decrypts
      ? (ciphertext, options) => runEagerly(decrypt(calls, ciphertext, options))
      : undefined,
  };
}
