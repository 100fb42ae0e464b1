// What a key of pk is in PSA's terms: its type, its size and the uses that it can serve.
import { PSA_WANT_ALG_DETERMINISTIC_ECDSA } from "@tinsel/config";
import type * as pk from "@tinsel/pk";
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
  KEY_TYPE_KEY_PAIR_OF_PUBLIC_KEY,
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
import { failAsPk, hex } from "../errors.ts";
import { type KeyAttributes, withImpliedUsage } from "../keys/attributes.ts";
import { allowsAlgorithm } from "../keys/policy.ts";
import { eccGroupToPsa } from "./curves.ts";

/** Any key of pk, or one from `pkSetupOpaque`. */
export type PkKey = pk.PrivateKey | pk.PublicKey;

/** How {@link pkGetPsaAttributes} chooses among RSA's schemes. */
export interface PkAttributeOptions {
  /** `"v15"` is PKCS#1 v1.5, the default. `"v21"` is PSS, which TLS 1.3 needs, and OAEP. */
  readonly rsaPadding?: "v15" | "v21";
  /** OAEP's hash. The default is `ALG_SHA_256`. */
  readonly oaepHash?: number;
}

/** What is behind each key from `pkSetupOpaque`. */
export const opaqueKeys: WeakMap<PkKey, KeyAttributes> = /* @__PURE__ */ new WeakMap();

export const mismatch = (message: string): never =>
  failAsPk("MBEDTLS_ERR_PK_TYPE_MISMATCH", message);

export const publicOf = (key: PkKey): pk.PublicKey => ("publicKey" in key ? key.publicKey : key);

/** PSA's type for the public half of a key. */
export function publicType({ type, curve }: pk.PublicKey): number {
  if (type === "rsa") return KEY_TYPE_RSA_PUBLIC_KEY;
  const family =
    type === "ed25519" ? ECC_FAMILY_TWISTED_EDWARDS : curve && eccGroupToPsa(curve)?.family;
  return KEY_TYPE_ECC_PUBLIC_KEY(family ?? mismatch("PSA has no type for this key's curve."));
}

export const sizeOf = ({ type, curve, bits }: pk.PublicKey): number =>
  type === "ed25519" ? 255 : (curve?.bits ?? bits);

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
 * the matching public use, exporting and copying; a key from `pkSetupOpaque` keeps its policy.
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
