import {
  MBEDTLS_ECP_DP_BP256R1_ENABLED,
  MBEDTLS_ECP_DP_BP384R1_ENABLED,
  MBEDTLS_ECP_DP_BP512R1_ENABLED,
  MBEDTLS_ECP_DP_CURVE448_ENABLED,
  MBEDTLS_ECP_DP_CURVE25519_ENABLED,
  MBEDTLS_ECP_DP_SECP192K1_ENABLED,
  MBEDTLS_ECP_DP_SECP192R1_ENABLED,
  MBEDTLS_ECP_DP_SECP224K1_ENABLED,
  MBEDTLS_ECP_DP_SECP224R1_ENABLED,
  MBEDTLS_ECP_DP_SECP256K1_ENABLED,
  MBEDTLS_ECP_DP_SECP256R1_ENABLED,
  MBEDTLS_ECP_DP_SECP384R1_ENABLED,
  MBEDTLS_ECP_DP_SECP521R1_ENABLED,
} from "@tinsel/config";
import type { Curve } from "./curve.ts";
import {
  brainpoolP256r1,
  brainpoolP384r1,
  brainpoolP512r1,
  curve448,
  curve25519,
  secp192k1,
  secp192r1,
  secp224k1,
  secp224r1,
  secp256k1,
  secp256r1,
  secp384r1,
  secp521r1,
} from "./curves.ts";

/** The curves of this build, in the order in which Mbed TLS lists them. */
export function curves(): Curve[] {
  return [
    ...(MBEDTLS_ECP_DP_SECP521R1_ENABLED ? [secp521r1] : []),
    ...(MBEDTLS_ECP_DP_BP512R1_ENABLED ? [brainpoolP512r1] : []),
    ...(MBEDTLS_ECP_DP_SECP384R1_ENABLED ? [secp384r1] : []),
    ...(MBEDTLS_ECP_DP_BP384R1_ENABLED ? [brainpoolP384r1] : []),
    ...(MBEDTLS_ECP_DP_SECP256R1_ENABLED ? [secp256r1] : []),
    ...(MBEDTLS_ECP_DP_SECP256K1_ENABLED ? [secp256k1] : []),
    ...(MBEDTLS_ECP_DP_BP256R1_ENABLED ? [brainpoolP256r1] : []),
    ...(MBEDTLS_ECP_DP_SECP224R1_ENABLED ? [secp224r1] : []),
    ...(MBEDTLS_ECP_DP_SECP224K1_ENABLED ? [secp224k1] : []),
    ...(MBEDTLS_ECP_DP_SECP192R1_ENABLED ? [secp192r1] : []),
    ...(MBEDTLS_ECP_DP_SECP192K1_ENABLED ? [secp192k1] : []),
    ...(MBEDTLS_ECP_DP_CURVE25519_ENABLED ? [curve25519] : []),
    ...(MBEDTLS_ECP_DP_CURVE448_ENABLED ? [curve448] : []),
  ];
}

/** The curve of this name or alias (`"secp256r1"`, `"P-256"`), in any case, if the build has it. */
export function curveByName(name: string): Curve | undefined {
  const wanted = String(name).toLowerCase();
  return curves().find((curve) =>
    [curve.name, ...curve.aliases].some((known) => known.toLowerCase() === wanted),
  );
}

/** The curve of this `MBEDTLS_ECP_DP_*` value, if the build has it. */
export function curveById(id: number): Curve | undefined {
  return curves().find((curve) => curve.id === id);
}

/** The curve of this TLS `NamedGroup`, if the build has it. */
export function curveByTlsId(tlsId: number): Curve | undefined {
  return curves().find((curve) => curve.tlsId === tlsId);
}

/** The curve of this dotted object identifier, if the build has it. */
export function curveByOid(oid: string): Curve | undefined {
  return curves().find((curve) => curve.oid === oid);
}
