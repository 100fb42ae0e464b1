// The curves and the finite-field groups, by the family and the size that PSA names them with.

import {
  MBEDTLS_PSA_BUILTIN_DH_RFC7919_2048,
  MBEDTLS_PSA_BUILTIN_DH_RFC7919_3072,
  MBEDTLS_PSA_BUILTIN_DH_RFC7919_4096,
  MBEDTLS_PSA_BUILTIN_DH_RFC7919_6144,
  MBEDTLS_PSA_BUILTIN_DH_RFC7919_8192,
  MBEDTLS_PSA_BUILTIN_ECC_BRAINPOOL_P_R1_256,
  MBEDTLS_PSA_BUILTIN_ECC_BRAINPOOL_P_R1_384,
  MBEDTLS_PSA_BUILTIN_ECC_BRAINPOOL_P_R1_512,
  MBEDTLS_PSA_BUILTIN_ECC_MONTGOMERY_255,
  MBEDTLS_PSA_BUILTIN_ECC_MONTGOMERY_448,
  MBEDTLS_PSA_BUILTIN_ECC_SECP_K1_192,
  MBEDTLS_PSA_BUILTIN_ECC_SECP_K1_256,
  MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_192,
  MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_224,
  MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_256,
  MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_384,
  MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_521,
} from "@tinsel/config";
import { type DhGroup, ffdhe2048, ffdhe3072, ffdhe4096, ffdhe6144, ffdhe8192 } from "@tinsel/dhm";
import {
  brainpoolP256r1,
  brainpoolP384r1,
  brainpoolP512r1,
  type Curve,
  curve448,
  curve25519,
  secp192k1,
  secp192r1,
  secp224r1,
  secp256k1,
  secp256r1,
  secp384r1,
  secp521r1,
} from "@tinsel/ecp";
import {
  DH_FAMILY_RFC7919,
  ECC_FAMILY_BRAINPOOL_P_R1,
  ECC_FAMILY_MONTGOMERY,
  ECC_FAMILY_SECP_K1,
  ECC_FAMILY_SECP_R1,
  KEY_TYPE_DH_GET_FAMILY,
  KEY_TYPE_ECC_GET_FAMILY,
} from "../encodings/index.ts";
import { hex, unsupported } from "../errors.ts";
import type { KeyAttributes } from "../keys/attributes.ts";

type CurveRow = readonly [family: number, curve: Curve];

const builtinCurves = (): readonly CurveRow[] => [
  ...(MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_256 ? [[ECC_FAMILY_SECP_R1, secp256r1] as const] : []),
  ...(MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_384 ? [[ECC_FAMILY_SECP_R1, secp384r1] as const] : []),
  ...(MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_521 ? [[ECC_FAMILY_SECP_R1, secp521r1] as const] : []),
  ...(MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_224 ? [[ECC_FAMILY_SECP_R1, secp224r1] as const] : []),
  ...(MBEDTLS_PSA_BUILTIN_ECC_SECP_R1_192 ? [[ECC_FAMILY_SECP_R1, secp192r1] as const] : []),
  ...(MBEDTLS_PSA_BUILTIN_ECC_SECP_K1_256 ? [[ECC_FAMILY_SECP_K1, secp256k1] as const] : []),
  ...(MBEDTLS_PSA_BUILTIN_ECC_SECP_K1_192 ? [[ECC_FAMILY_SECP_K1, secp192k1] as const] : []),
  ...(MBEDTLS_PSA_BUILTIN_ECC_BRAINPOOL_P_R1_256
    ? [[ECC_FAMILY_BRAINPOOL_P_R1, brainpoolP256r1] as const]
    : []),
  ...(MBEDTLS_PSA_BUILTIN_ECC_BRAINPOOL_P_R1_384
    ? [[ECC_FAMILY_BRAINPOOL_P_R1, brainpoolP384r1] as const]
    : []),
  ...(MBEDTLS_PSA_BUILTIN_ECC_BRAINPOOL_P_R1_512
    ? [[ECC_FAMILY_BRAINPOOL_P_R1, brainpoolP512r1] as const]
    : []),
  ...(MBEDTLS_PSA_BUILTIN_ECC_MONTGOMERY_255 ? [[ECC_FAMILY_MONTGOMERY, curve25519] as const] : []),
  ...(MBEDTLS_PSA_BUILTIN_ECC_MONTGOMERY_448 ? [[ECC_FAMILY_MONTGOMERY, curve448] as const] : []),
];

const builtinGroups = (): readonly DhGroup[] => [
  ...(MBEDTLS_PSA_BUILTIN_DH_RFC7919_2048 ? [ffdhe2048] : []),
  ...(MBEDTLS_PSA_BUILTIN_DH_RFC7919_3072 ? [ffdhe3072] : []),
  ...(MBEDTLS_PSA_BUILTIN_DH_RFC7919_4096 ? [ffdhe4096] : []),
  ...(MBEDTLS_PSA_BUILTIN_DH_RFC7919_6144 ? [ffdhe6144] : []),
  ...(MBEDTLS_PSA_BUILTIN_DH_RFC7919_8192 ? [ffdhe8192] : []),
];

/** The built-in curves that a key of this type may be on. */
export const curvesOfType = (type: number): Curve[] =>
  builtinCurves().flatMap(([family, curve]) =>
    family === KEY_TYPE_ECC_GET_FAMILY(type) ? curve : [],
  );

type Sized = Pick<KeyAttributes, "type" | "bits">;

export const unsupportedKey = ({ type, bits }: Sized): never =>
  unsupported(`A ${bits ? `${bits}-bit ` : ""}key of type ${hex(type)}`);

/** The built-in curve of a key. */
export const curveOf = (key: Sized): Curve =>
  curvesOfType(key.type).find((curve) => curve.bits === key.bits) ?? unsupportedKey(key);

/** The built-in group of a key. */
export function groupOf(key: Sized): DhGroup {
  const known = KEY_TYPE_DH_GET_FAMILY(key.type) === DH_FAMILY_RFC7919 ? builtinGroups() : [];
  return known.find(({ p }) => 8 * p.length === key.bits) ?? unsupportedKey(key);
}
