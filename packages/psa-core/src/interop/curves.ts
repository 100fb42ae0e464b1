import { type Curve, curves } from "@tinsel/ecp";
import {
  ECC_FAMILY_BRAINPOOL_P_R1,
  ECC_FAMILY_MONTGOMERY,
  ECC_FAMILY_SECP_K1,
  ECC_FAMILY_SECP_R1,
} from "../encodings/index.ts";

/** A curve, as PSA names it. */
export interface EccName {
  /** An `ECC_FAMILY_*`. */
  readonly family: number;
  readonly bits: number;
}

function familyOf({ name, type, bits, secretBits }: Curve): number {
  if (type === "montgomery") return ECC_FAMILY_MONTGOMERY;
  // The order of secp224k1 is longer than its field, which PSA's key sizes cannot say.
  if (bits !== secretBits) return 0;
  if (name.startsWith("brainpool")) return ECC_FAMILY_BRAINPOOL_P_R1;
  return name.endsWith("k1") ? ECC_FAMILY_SECP_K1 : ECC_FAMILY_SECP_R1;
}

/** PSA's name for a curve of `@tinsel/ecp`. secp224k1 has none. */
export function eccGroupToPsa(curve: Curve): EccName | undefined {
  const family = familyOf(curve);
  return family ? { family, bits: curve.bits } : undefined;
}

/** The curve of `@tinsel/ecp` with this family and size, if the build has it. */
export const eccGroupFromPsa = (family: number, bits: number): Curve | undefined =>
  curves().find((curve) => family !== 0 && familyOf(curve) === family && curve.bits === bits);
