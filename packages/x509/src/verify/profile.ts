import type { KeyType, PublicKey, SignatureAlgorithm } from "@tinsel/pk";
import { badInput } from "../errors.ts";

/** What a chain may use. A field that is left out keeps its value from the default profile. */
export interface Profile {
  /** Of signatures, by `hashName`. Default: SHA256, SHA384 and SHA512. */
  readonly hashes?: readonly string[];
  /** Default: all. */
  readonly keyTypes?: readonly KeyType[];
  /** By name. Default: the NIST and Brainpool curves of 256 bits or more. */
  readonly curves?: readonly string[];
  /** Default: 2048. */
  readonly minRsaBits?: number;
}

/** Mbed TLS's profiles: `"next"` adds secp256k1, and `"suite-b"` has P-256 and P-384 alone. */
export type ProfileName = "default" | "next" | "suite-b";

/** A profile with every field. */
export function resolveProfile(profile: Profile | ProfileName = "default"): Required<Profile> {
  const hashes = ["SHA256", "SHA384"];
  const curves = ["secp256r1", "secp384r1"];
  if (profile === "suite-b") return { hashes, keyTypes: ["ec"], curves, minRsaBits: 0 };
  hashes.push("SHA512");
  curves.push("secp521r1", "brainpoolP256r1", "brainpoolP384r1", "brainpoolP512r1");
  if (profile === "next") curves.push("secp256k1");
  const own = profile === "default" || profile === "next" ? {} : profile;
  if (typeof own !== "object") badInput('A profile is "default", "next", "suite-b" or an object.');
  return {
    hashes: own.hashes ?? hashes,
    keyTypes: own.keyTypes ?? ["rsa", "ec", "ed25519"],
    curves: own.curves ?? curves,
    minRsaBits: own.minRsaBits ?? 2048,
  };
}

/** The key in words, if the profile does not allow its size or curve. */
export function weakKey(
  profile: Required<Profile>,
  { type, bits, curve }: PublicKey,
): string | false {
  if (type === "rsa") return !(bits >= profile.minRsaBits) && `RSA of ${bits} bits`;
  return type === "ec" && !profile.curves.includes(`${curve?.name}`) && `${curve?.name}`;
}

/** The signature's hash, if the profile does not allow it. */
export function weakHash(
  { hashes }: Required<Profile>,
  algorithm: SignatureAlgorithm,
): string | false {
  if (algorithm.scheme === "ed25519") return false;
  return !hashes.includes(algorithm.hash.hashName) && algorithm.hash.hashName;
}

/** The signature's scheme, if the profile does not allow its type of key. */
export function weakScheme(
  { keyTypes }: Required<Profile>,
  { scheme }: SignatureAlgorithm,
): string | false {
  return !keyTypes.some((type) => scheme.startsWith(type)) && scheme;
}
