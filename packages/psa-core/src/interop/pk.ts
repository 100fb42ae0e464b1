// Keys going both ways between pk and PSA. These calls report with pk's codes, as in Mbed TLS.

import { PSA_WANT_ALG_DETERMINISTIC_ECDSA } from "@tinsel/config";
import { messageOf, type Task, wipe } from "@tinsel/core";
import * as pk from "@tinsel/pk";
import { type Async, later, now, runEagerly, type Sync } from "../call.ts";
import {
  ALG_ANY_HASH,
  ALG_DETERMINISTIC_ECDSA,
  ALG_ECDH,
  ALG_ECDSA,
  ALG_IS_ECDH,
  ALG_IS_ECDSA,
  ALG_IS_RSA_OAEP,
  ALG_IS_RSA_PKCS1V15_SIGN,
  ALG_IS_RSA_PSS,
  ALG_PURE_EDDSA,
  ALG_RSA_OAEP,
  ALG_RSA_PKCS1V15_CRYPT,
  ALG_RSA_PKCS1V15_SIGN,
  ALG_RSA_PSS_ANY_SALT,
  ALG_SHA_256,
  ECC_FAMILY_TWISTED_EDWARDS,
  KEY_TYPE_ECC_PUBLIC_KEY,
  KEY_TYPE_IS_ASYMMETRIC,
  KEY_TYPE_IS_KEY_PAIR,
  KEY_TYPE_KEY_PAIR_OF_PUBLIC_KEY,
  KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR,
  KEY_TYPE_RSA_PUBLIC_KEY,
  KEY_USAGE_COPY,
  KEY_USAGE_DECRYPT,
  KEY_USAGE_DERIVE,
  KEY_USAGE_ENCRYPT,
  KEY_USAGE_EXPORT,
  KEY_USAGE_SIGN_HASH,
  KEY_USAGE_SIGN_MESSAGE,
  KEY_USAGE_VERIFY_HASH,
  KEY_USAGE_VERIFY_MESSAGE,
} from "../encodings/index.ts";
import { failAsPk, hasCode, hex } from "../errors.ts";
import {
  type KeyAttributes,
  type KeyId,
  keyIdMake,
  type NewKeyAttributes,
  withImpliedUsage,
} from "../keys/attributes.ts";
import {
  copyKeySteps,
  exportKeySteps,
  exportPublicKeySteps,
  getKeyAttributesSteps,
  importKeySteps,
} from "../keys/management.ts";
import { allowsAlgorithm } from "../keys/policy.ts";
import { agreeSteps, decryptSteps } from "../operations/asymmetric.ts";
import { signMessageSteps } from "../operations/signature.ts";
import { eccGroupToPsa } from "./curves.ts";
import { pkKind, privateKeyOver, publicKeyFrom } from "./private-key.ts";

/** Any key of pk, or one from {@link pkSetupOpaque}. */
export type PkKey = pk.PrivateKey | pk.PublicKey;

/** How {@link pkGetPsaAttributes} chooses among RSA's schemes. */
export interface PkAttributeOptions {
  /** `"v15"` is PKCS#1 v1.5, the default. `"v21"` is PSS, which TLS 1.3 needs, and OAEP. */
  readonly rsaPadding?: "v15" | "v21";
  /** OAEP's hash. The default is `ALG_SHA_256`. */
  readonly oaepHash?: number;
}

/** What is behind each key from `pkSetupOpaque`. */
const opaqueKeys = /* @__PURE__ */ new WeakMap<PkKey, KeyAttributes>();

const mismatch = (message: string): never => failAsPk("MBEDTLS_ERR_PK_TYPE_MISMATCH", message);

const publicOf = (key: PkKey): pk.PublicKey => ("publicKey" in key ? key.publicKey : key);

/** PSA's type for the public half of a key. */
function publicType({ type, curve }: pk.PublicKey): number {
  if (type === "rsa") return KEY_TYPE_RSA_PUBLIC_KEY;
  const family =
    type === "ed25519" ? ECC_FAMILY_TWISTED_EDWARDS : curve && eccGroupToPsa(curve)?.family;
  return KEY_TYPE_ECC_PUBLIC_KEY(family ?? mismatch("PSA has no type for this key's curve."));
}

const sizeOf = ({ type, curve, bits }: pk.PublicKey): number =>
  type === "ed25519" ? 255 : (curve?.bits ?? bits);

function* attributesOf(key: KeyId): Task<KeyAttributes> {
  try {
    return yield* getKeyAttributesSteps(key);
  } catch (error) {
    if (!hasCode(error, "PSA_ERROR_INVALID_HANDLE")) throw error;
    return failAsPk("MBEDTLS_ERR_PK_BAD_INPUT_DATA", messageOf(error), error);
  }
}

function* setupOpaque(key: KeyId): Task<pk.PrivateKey> {
  const attributes = yield* attributesOf(key);
  pkKind(attributes);
  const wrapped = privateKeyOver(attributes, yield* exportPublicKeySteps(key), {
    signMessage: (algorithm, message) => runEagerly(signMessageSteps(key, algorithm, message)),
    rawKeyAgreement: (peerKey) => runEagerly(agreeSteps(ALG_ECDH, key, peerKey)),
    asymmetricDecrypt: (...args) => runEagerly(decryptSteps(key, ...args)),
  });
  opaqueKeys.set(wrapped, attributes);
  return wrapped;
}

function* copyPublic(key: KeyId): Task<pk.PublicKey> {
  const attributes = yield* attributesOf(key);
  pkKind(attributes);
  return publicKeyFrom(attributes, yield* exportPublicKeySteps(key));
}

function* copyPrivate(key: KeyId): Task<pk.LocalPrivateKey> {
  const attributes = yield* attributesOf(key);
  const kind = pkKind(attributes);
  if (!KEY_TYPE_IS_KEY_PAIR(attributes.type))
    mismatch("That is a public key. Use pkCopyPublicFromPsa.");
  if (!(attributes.usage & KEY_USAGE_EXPORT))
    mismatch("That key cannot be exported. Use pkSetupOpaque.");
  const secret = yield* exportKeySteps(key);
  try {
    return pk.importPrivateKey({ ...kind, secret });
  } finally {
    wipe(secret);
  }
}

const SIGNING = KEY_USAGE_SIGN_HASH | KEY_USAGE_SIGN_MESSAGE;
const VERIFYING = KEY_USAGE_VERIFY_HASH | KEY_USAGE_VERIFY_MESSAGE;
const PRIVATE_USES = SIGNING | KEY_USAGE_DECRYPT | KEY_USAGE_DERIVE;

/** The algorithm for one use of a key, or 0 if it has no such use. */
function algorithmFor(
  { type, curve }: pk.PublicKey,
  usage: number,
  options: PkAttributeOptions,
): number {
  const signs = usage & (SIGNING | VERIFYING);
  if (type === "ed25519") return signs && ALG_PURE_EDDSA;
  if (type === "ec") {
    if (!signs || curve?.type !== "weierstrass") return usage === KEY_USAGE_DERIVE ? ALG_ECDH : 0;
    return (PSA_WANT_ALG_DETERMINISTIC_ECDSA ? ALG_DETERMINISTIC_ECDSA : ALG_ECDSA)(ALG_ANY_HASH);
  }
  const modern = options.rsaPadding === "v21";
  if (signs) return (modern ? ALG_RSA_PSS_ANY_SALT : ALG_RSA_PKCS1V15_SIGN)(ALG_ANY_HASH);
  if (usage !== KEY_USAGE_ENCRYPT && usage !== KEY_USAGE_DECRYPT) return 0;
  return modern ? ALG_RSA_OAEP(options.oaepHash ?? ALG_SHA_256) : ALG_RSA_PKCS1V15_CRYPT;
}

/**
 * The attributes with which a key serves one usage, such as `KEY_USAGE_SIGN_HASH`. They also allow
 * the matching public use, exporting and copying; a key from {@link pkSetupOpaque} keeps its policy.
 */
export function pkGetPsaAttributes(
  key: PkKey,
  usage: number,
  options: PkAttributeOptions = {},
): Pick<KeyAttributes, "type" | "bits" | "usage" | "algorithm"> {
  const publicKey = publicOf(key);
  const opaque = opaqueKeys.get(key);
  const needsPair = usage & PRIVATE_USES;
  const algorithm = usage & (usage - 1) ? 0 : algorithmFor(publicKey, usage, options);
  if (!algorithm || (needsPair && key === publicKey) || (opaque && !(opaque.usage & usage))) {
    mismatch(`This key cannot serve the usage ${hex(usage)}.`);
  }
  const type = needsPair
    ? KEY_TYPE_KEY_PAIR_OF_PUBLIC_KEY(publicType(publicKey))
    : publicType(publicKey);
  const bits = sizeOf(publicKey);
  if (opaque) return { type, bits, usage: opaque.usage, algorithm: opaque.algorithm };
  // Verifying is the bit above signing, and encrypting the bit below decrypting.
  const publicUse = ((usage & SIGNING) << 1) | ((usage & KEY_USAGE_DECRYPT) >> 1);
  const allowed = withImpliedUsage(usage | publicUse) | KEY_USAGE_EXPORT | KEY_USAGE_COPY;
  return { type, bits, usage: allowed, algorithm };
}

/** Can a private key serve these usages, of signing, decrypting and deriving, with this algorithm? */
export function pkCanDoExt(key: pk.PrivateKey, algorithm: number, usage: number): boolean {
  if (usage & ~PRIVATE_USES) return false;
  const opaque = opaqueKeys.get(key);
  if (opaque) return (opaque.usage & usage) === usage && allowsAlgorithm(opaque, algorithm);
  const { type, curve } = key.publicKey;
  const rsaSigns = ALG_IS_RSA_PKCS1V15_SIGN(algorithm) || ALG_IS_RSA_PSS(algorithm);
  const rsaDecrypts = algorithm === ALG_RSA_PKCS1V15_CRYPT || ALG_IS_RSA_OAEP(algorithm);
  const uses = {
    rsa: (rsaSigns ? SIGNING : 0) | (rsaDecrypts ? KEY_USAGE_DECRYPT : 0),
    ec: ALG_IS_ECDH(algorithm)
      ? KEY_USAGE_DERIVE
      : ALG_IS_ECDSA(algorithm) && curve?.type === "weierstrass"
        ? SIGNING
        : 0,
    ed25519: algorithm === ALG_PURE_EDDSA ? KEY_USAGE_SIGN_MESSAGE : 0,
  }[type];
  return uses !== 0 && (uses & usage) === usage;
}

/** A key pair that is in PSA already: by export where that is allowed, since it limits no policy. */
function* importOpaque(source: KeyAttributes, attributes: NewKeyAttributes): Task<KeyId> {
  const id = keyIdMake(source.owner, source.id);
  if (source.usage & KEY_USAGE_EXPORT)
    return yield* importSecret(attributes, yield* exportKeySteps(id));
  try {
    return yield* copyKeySteps(id, attributes);
  } catch (error) {
    if (!hasCode(error, "PSA_ERROR_NOT_PERMITTED", "PSA_ERROR_INVALID_ARGUMENT")) throw error;
    return failAsPk("MBEDTLS_ERR_PK_TYPE_MISMATCH", messageOf(error), error);
  }
}

function* importSecret(attributes: NewKeyAttributes, secret: Uint8Array): Task<KeyId> {
  try {
    return yield* importKeySteps(attributes, secret);
  } finally {
    wipe(secret);
  }
}

function* importPk(key: PkKey, attributes: NewKeyAttributes): Task<KeyId> {
  const publicKey = publicOf(key);
  const opaque = opaqueKeys.get(key);
  const { type = 0, bits } = attributes;
  const pair = KEY_TYPE_IS_KEY_PAIR(type);
  if (
    !KEY_TYPE_IS_ASYMMETRIC(type) ||
    KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR(type) !== publicType(publicKey)
  ) {
    mismatch(`This key is not of the type ${hex(type)}.`);
  }
  // The codes for the next two faults depend on the key, as they do in Mbed TLS.
  const isRsa = publicKey.type === "rsa";
  if (bits && bits !== sizeOf(publicKey)) {
    const code = (opaque ? !pair : isRsa)
      ? "MBEDTLS_ERR_PK_INVALID_ALG"
      : "MBEDTLS_ERR_PK_TYPE_MISMATCH";
    failAsPk(code, `This key has ${sizeOf(publicKey)} bits, not ${bits}.`);
  }
  if (!pair) return yield* importKeySteps(attributes, pk.exportPublicKey(publicKey));
  if (opaque) return yield* importOpaque(opaque, attributes);
  if ("exportSecret" in key)
    return yield* importSecret(attributes, (key as pk.LocalPrivateKey).exportSecret());
  const code = isRsa ? "MBEDTLS_ERR_RSA_BAD_INPUT_DATA" : "MBEDTLS_ERR_PK_TYPE_MISMATCH";
  return failAsPk(code, "This key has no private part that can be read.");
}

/**
 * A PSA key pair as a `PrivateKey`, for certificates and TLS. The material stays where it is, and
 * the key's policy decides what it can do.
 */
export const pkSetupOpaque: Sync<typeof setupOpaque> = /* @__PURE__ */ now(setupOpaque);

/** {@link pkSetupOpaque} for drivers that answer later. */
export const pkSetupOpaqueAsync: Async<typeof pkSetupOpaque> = /* @__PURE__ */ later(setupOpaque);

/** An exportable PSA key pair as an independent key of pk. */
export const pkCopyFromPsa: Sync<typeof copyPrivate> = /* @__PURE__ */ now(copyPrivate);

/** {@link pkCopyFromPsa} for drivers that answer later. */
export const pkCopyFromPsaAsync: Async<typeof pkCopyFromPsa> = /* @__PURE__ */ later(copyPrivate);

/** The public half of any PSA key as a key of pk. */
export const pkCopyPublicFromPsa: Sync<typeof copyPublic> = /* @__PURE__ */ now(copyPublic);

/** {@link pkCopyPublicFromPsa} for drivers that answer later. */
export const pkCopyPublicFromPsaAsync: Async<typeof pkCopyPublicFromPsa> =
  /* @__PURE__ */ later(copyPublic);

/** Creates a PSA key from a key of pk, or from its public half if `attributes.type` says so. */
export const pkImportIntoPsa: Sync<typeof importPk> = /* @__PURE__ */ now(importPk);

/** {@link pkImportIntoPsa} for drivers that answer later. */
export const pkImportIntoPsaAsync: Async<typeof pkImportIntoPsa> = /* @__PURE__ */ later(importPk);
