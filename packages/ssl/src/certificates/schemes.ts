import {
  MBEDTLS_ECDSA_C,
  MBEDTLS_PKCS1_V15,
  MBEDTLS_PKCS1_V21,
  MBEDTLS_RSA_C,
  MBEDTLS_SHA1_C,
  MBEDTLS_SHA224_C,
  MBEDTLS_SHA256_C,
  MBEDTLS_SHA384_C,
  MBEDTLS_SHA512_C,
  PSA_WANT_ALG_ECDSA,
  TINSEL_ED25519,
} from "@tinsel/config";
import { type Hash, sha1, sha224, sha256, sha384, sha512 } from "@tinsel/md";
import type { KeyType, PublicKey, SignatureAlgorithm } from "@tinsel/pk";
import type { Version } from "../options.ts";

/** A signature scheme (RFC 8446, 4.2.3). */
export interface Scheme {
  readonly id: number;
  readonly name: string;
  readonly keyType: KeyType;
  readonly algorithm: SignatureAlgorithm;
  /** Whether TLS 1.3 may sign its handshake with it. */
  readonly tls13: boolean;
  /** The one curve that TLS 1.3 allows with it. */
  readonly curve?: string;
  readonly legacy?: boolean;
}

/** A hash with its TLS 1.2 number, and the curve that goes with it. */
type Digest = readonly [id: number, hash: Hash, curve?: string];

const digests = (): readonly Digest[] => [
  ...(MBEDTLS_SHA256_C ? [[4, sha256, "secp256r1"] as const] : []),
  ...(MBEDTLS_SHA384_C ? [[5, sha384, "secp384r1"] as const] : []),
  ...(MBEDTLS_SHA512_C ? [[6, sha512, "secp521r1"] as const] : []),
  ...(MBEDTLS_SHA224_C ? [[3, sha224] as const] : []),
  ...(MBEDTLS_SHA1_C ? [[2, sha1] as const] : []),
];

const named = (prefix: string, hash: Hash): string => `${prefix}_${hash.hashName.toLowerCase()}`;

const ecdsa = ([id, hash, curve]: Digest): Scheme => ({
  id: (id << 8) | 3,
  name: named(curve ? `ecdsa_${curve}` : "ecdsa", hash),
  keyType: "ec",
  algorithm: { scheme: "ecdsa", hash },
  tls13: !!curve,
  curve,
  legacy: !curve,
});

const pss = ([id, hash]: Digest): Scheme => ({
  id: 0x0800 | id,
  name: named("rsa_pss_rsae", hash),
  keyType: "rsa",
  algorithm: { scheme: "rsa-pss", hash, saltLength: hash.size },
  tls13: true,
});

const pkcs1 = ([id, hash, curve]: Digest): Scheme => ({
  id: (id << 8) | 1,
  name: named("rsa_pkcs1", hash),
  keyType: "rsa",
  algorithm: { scheme: "rsa-pkcs1", hash },
  tls13: false,
  legacy: !curve,
});

const ed25519: Scheme = {
  id: 0x0807,
  name: "ed25519",
  keyType: "ed25519",
  algorithm: { scheme: "ed25519" },
  tls13: true,
};

/** The schemes of this build, best first for each type of key. */
export const schemes = (): readonly Scheme[] => [
  ...(MBEDTLS_ECDSA_C || PSA_WANT_ALG_ECDSA ? digests().map(ecdsa) : []),
  ...(TINSEL_ED25519 ? [ed25519] : []),
  ...(MBEDTLS_RSA_C && MBEDTLS_PKCS1_V21
    ? digests()
        .filter(([id]) => id > 3)
        .map(pss)
    : []),
  ...(MBEDTLS_RSA_C && MBEDTLS_PKCS1_V15 ? digests().map(pkcs1) : []),
];

/** Can this key sign the handshake of this version with this scheme? */
export function schemeFits(scheme: Scheme, key: PublicKey, version: Version | undefined): boolean {
  const { algorithm } = scheme;
  // RFC 8017, 9.1.1: the modulus must hold the digest, the salt and two more bytes.
  if (algorithm.scheme === "rsa-pss" && key.bits < 16 * algorithm.hash.size + 10) return false;
  return (
    scheme.keyType === key.type &&
    (version === "1.2" || (scheme.tls13 && scheme.curve === key.curve?.name))
  );
}
