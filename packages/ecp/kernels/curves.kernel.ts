import { KernelModule } from "@tinsel/wasm-gen";
import * as parameters from "../src/parameters.ts";
import { exportEdwards } from "./edwards.ts";
import { Field } from "./field/field.ts";
import { exportLadder } from "./ladder.ts";
import { exportScalars } from "./scalars.ts";
import { weierstrassKernel } from "./weierstrass.ts";
import { Workspace } from "./workspace.ts";

function montgomeryKernel(curve: parameters.CurveParameters): KernelModule {
  const workspace = new Workspace(new KernelModule());
  // Curve25519's kernel also serves Ed25519, whose table X25519's key generation shares.
  const withEdwards = curve === parameters.CURVE25519;
  if (withEdwards) exportScalars(workspace, curve.n);
  const field = new Field(workspace, "field", curve.p);
  exportLadder(field, curve);
  if (withEdwards) exportEdwards(field);
  workspace.exportWipe("wipe");
  return workspace.module;
}

const kernels: Record<string, KernelModule> = {
  secp521r1: weierstrassKernel(parameters.SECP521R1),
  brainpoolP512r1: weierstrassKernel(parameters.BRAINPOOL_P512R1),
  secp384r1: weierstrassKernel(parameters.SECP384R1),
  brainpoolP384r1: weierstrassKernel(parameters.BRAINPOOL_P384R1),
  secp256r1: weierstrassKernel(parameters.SECP256R1),
  secp256k1: weierstrassKernel(parameters.SECP256K1),
  brainpoolP256r1: weierstrassKernel(parameters.BRAINPOOL_P256R1),
  secp224r1: weierstrassKernel(parameters.SECP224R1),
  secp224k1: weierstrassKernel(parameters.SECP224K1),
  secp192r1: weierstrassKernel(parameters.SECP192R1),
  secp192k1: weierstrassKernel(parameters.SECP192K1),
  curve25519: montgomeryKernel(parameters.CURVE25519),
  curve448: montgomeryKernel(parameters.CURVE448),
};

export default kernels;
