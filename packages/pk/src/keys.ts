// Making keys of each type that the build has.
import { MBEDTLS_ECP_C, MBEDTLS_RSA_C, TINSEL_ED25519 } from "@tinsel/config";
import { checkBytes, EMPTY, equalBytes } from "@tinsel/core";
import type { Curve } from "@tinsel/ecp";
import { createPublicKey, readPrivateKey } from "@tinsel/rsa";
import { badInput, lacking } from "./errors.ts";
import { ecPrivateKey, ecPublicKey } from "./kinds/ec.ts";
import { ed25519PrivateKey, ed25519PublicKey } from "./kinds/ed25519.ts";
import { rsaPrivateKey, rsaPublicKey } from "./kinds/rsa.ts";
import type { KeyType, LocalPrivateKey, PublicKey, RawPrivateKey, RawPublicKey } from "./types.ts";

/** Refuses a type of key that the build lacks, or that does not exist. */
export function noSuchType(type: KeyType): never {
  const option = { rsa: "MBEDTLS_RSA_C", ec: "MBEDTLS_ECP_C", ed25519: "TINSEL_ED25519" }[type];
  return option
    ? lacking(`${type} keys`, option)
    : badInput('The type is "rsa", "ec" or "ed25519".');
}

const needCurve = (curve?: Curve): Curve => curve ?? badInput('An "ec" key needs its curve.');

/** Checks and copies a public key's bare numbers. */
export function importPublicKey({
  type,
  curve,
  point = EMPTY,
  n = EMPTY,
  e = EMPTY,
}: RawPublicKey): PublicKey {
  if (MBEDTLS_RSA_C && type === "rsa") return rsaPublicKey(createPublicKey({ n, e }));
  if (MBEDTLS_ECP_C && type === "ec") return ecPublicKey(needCurve(curve), point);
  return TINSEL_ED25519 && type === "ed25519" ? ed25519PublicKey(point) : noSuchType(type);
}

/** Checks and copies a private key's bare secret. */
export function importPrivateKey({ type, curve, secret }: RawPrivateKey): LocalPrivateKey {
  checkBytes(secret, "The secret");
  if (MBEDTLS_RSA_C && type === "rsa") return rsaPrivateKey(readPrivateKey(secret));
  if (MBEDTLS_ECP_C && type === "ec") return ecPrivateKey(needCurve(curve), secret);
  return TINSEL_ED25519 && type === "ed25519" ? ed25519PrivateKey(secret) : noSuchType(type);
}

/** Are these one key? With a private key's `publicKey`, it tells whether two halves make a pair. */
export function samePublicKey(a: PublicKey, b: PublicKey): boolean {
  return (
    a.type === b.type &&
    a.curve?.id === b.curve?.id &&
    !!(a.point ?? a.n) &&
    (["point", "n", "e"] as const).every((part) => equalBytes(a[part] ?? EMPTY, b[part] ?? EMPTY))
  );
}
