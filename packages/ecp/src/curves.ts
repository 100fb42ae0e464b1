import { KERNELS } from "./built-in.ts";
import { type Curve, defineCurve } from "./curve.ts";
import { kernel as brainpoolP256r1Kernel } from "./generated/brainpoolP256r1.ts";
import { kernel as brainpoolP384r1Kernel } from "./generated/brainpoolP384r1.ts";
import { kernel as brainpoolP512r1Kernel } from "./generated/brainpoolP512r1.ts";
import { kernel as secp192k1Kernel } from "./generated/secp192k1.ts";
import { kernel as secp192r1Kernel } from "./generated/secp192r1.ts";
import { kernel as secp224k1Kernel } from "./generated/secp224k1.ts";
import { kernel as secp224r1Kernel } from "./generated/secp224r1.ts";
import { kernel as secp256k1Kernel } from "./generated/secp256k1.ts";
import { kernel as secp256r1Kernel } from "./generated/secp256r1.ts";
import { kernel as secp384r1Kernel } from "./generated/secp384r1.ts";
import { kernel as secp521r1Kernel } from "./generated/secp521r1.ts";
import {
  BRAINPOOL_P256R1,
  BRAINPOOL_P384R1,
  BRAINPOOL_P512R1,
  CURVE448,
  CURVE25519,
  SECP192K1,
  SECP192R1,
  SECP224K1,
  SECP224R1,
  SECP256K1,
  SECP256R1,
  SECP384R1,
  SECP521R1,
} from "./parameters.ts";
import { montgomeryFamily } from "./portable/montgomery.ts";
import { weierstrassFamily } from "./portable/weierstrass.ts";
import { wasmCurve448, wasmCurve25519 } from "./wasm/montgomery.ts";
import { wasmWeierstrass } from "./wasm/weierstrass.ts";

/** NIST P-521. */
export const secp521r1: Curve = /* @__PURE__ */ defineCurve({
  name: "secp521r1",
  aliases: ["P-521"],
  id: 5,
  tlsId: 25,
  oid: "1.3.132.0.35",
  parameters: SECP521R1,
  family: weierstrassFamily,
  wasm: KERNELS && ((curve) => wasmWeierstrass(curve, secp521r1Kernel)),
});

/** The 512-bit Brainpool curve. */
export const brainpoolP512r1: Curve = /* @__PURE__ */ defineCurve({
  name: "brainpoolP512r1",
  id: 8,
  tlsId: 28,
  oid: "1.3.36.3.3.2.8.1.1.13",
  parameters: BRAINPOOL_P512R1,
  family: weierstrassFamily,
  wasm: KERNELS && ((curve) => wasmWeierstrass(curve, brainpoolP512r1Kernel)),
});

/** NIST P-384. */
export const secp384r1: Curve = /* @__PURE__ */ defineCurve({
  name: "secp384r1",
  aliases: ["P-384"],
  id: 4,
  tlsId: 24,
  oid: "1.3.132.0.34",
  parameters: SECP384R1,
  family: weierstrassFamily,
  wasm: KERNELS && ((curve) => wasmWeierstrass(curve, secp384r1Kernel)),
});

/** The 384-bit Brainpool curve. */
export const brainpoolP384r1: Curve = /* @__PURE__ */ defineCurve({
  name: "brainpoolP384r1",
  id: 7,
  tlsId: 27,
  oid: "1.3.36.3.3.2.8.1.1.11",
  parameters: BRAINPOOL_P384R1,
  family: weierstrassFamily,
  wasm: KERNELS && ((curve) => wasmWeierstrass(curve, brainpoolP384r1Kernel)),
});

/** NIST P-256. */
export const secp256r1: Curve = /* @__PURE__ */ defineCurve({
  name: "secp256r1",
  aliases: ["P-256", "prime256v1"],
  id: 3,
  tlsId: 23,
  oid: "1.2.840.10045.3.1.7",
  parameters: SECP256R1,
  family: weierstrassFamily,
  wasm: KERNELS && ((curve) => wasmWeierstrass(curve, secp256r1Kernel)),
});

/** The 256-bit Koblitz curve. */
export const secp256k1: Curve = /* @__PURE__ */ defineCurve({
  name: "secp256k1",
  id: 12,
  tlsId: 22,
  oid: "1.3.132.0.10",
  parameters: SECP256K1,
  family: weierstrassFamily,
  wasm: KERNELS && ((curve) => wasmWeierstrass(curve, secp256k1Kernel)),
});

/** The 256-bit Brainpool curve. */
export const brainpoolP256r1: Curve = /* @__PURE__ */ defineCurve({
  name: "brainpoolP256r1",
  id: 6,
  tlsId: 26,
  oid: "1.3.36.3.3.2.8.1.1.7",
  parameters: BRAINPOOL_P256R1,
  family: weierstrassFamily,
  wasm: KERNELS && ((curve) => wasmWeierstrass(curve, brainpoolP256r1Kernel)),
});

/** NIST P-224. */
export const secp224r1: Curve = /* @__PURE__ */ defineCurve({
  name: "secp224r1",
  aliases: ["P-224"],
  id: 2,
  tlsId: 21,
  oid: "1.3.132.0.33",
  parameters: SECP224R1,
  family: weierstrassFamily,
  wasm: KERNELS && ((curve) => wasmWeierstrass(curve, secp224r1Kernel)),
});

/** The 224-bit Koblitz curve. */
export const secp224k1: Curve = /* @__PURE__ */ defineCurve({
  name: "secp224k1",
  id: 11,
  tlsId: 20,
  oid: "1.3.132.0.32",
  parameters: SECP224K1,
  family: weierstrassFamily,
  wasm: KERNELS && ((curve) => wasmWeierstrass(curve, secp224k1Kernel)),
});

/** NIST P-192. Too small for new keys. */
export const secp192r1: Curve = /* @__PURE__ */ defineCurve({
  name: "secp192r1",
  aliases: ["P-192", "prime192v1"],
  id: 1,
  tlsId: 19,
  oid: "1.2.840.10045.3.1.1",
  parameters: SECP192R1,
  family: weierstrassFamily,
  wasm: KERNELS && ((curve) => wasmWeierstrass(curve, secp192r1Kernel)),
});

/** The 192-bit Koblitz curve. Too small for new keys. */
export const secp192k1: Curve = /* @__PURE__ */ defineCurve({
  name: "secp192k1",
  id: 10,
  tlsId: 18,
  oid: "1.3.132.0.31",
  parameters: SECP192K1,
  family: weierstrassFamily,
  wasm: KERNELS && ((curve) => wasmWeierstrass(curve, secp192k1Kernel)),
});

/** Curve25519, for X25519. */
export const curve25519: Curve = /* @__PURE__ */ defineCurve({
  name: "x25519",
  aliases: ["curve25519"],
  id: 9,
  tlsId: 29,
  oid: "1.3.101.110",
  parameters: CURVE25519,
  family: montgomeryFamily,
  wasm: KERNELS && wasmCurve25519,
});

/** Curve448, for X448. */
export const curve448: Curve = /* @__PURE__ */ defineCurve({
  name: "x448",
  aliases: ["curve448"],
  id: 13,
  tlsId: 30,
  oid: "1.3.101.111",
  parameters: CURVE448,
  family: montgomeryFamily,
  wasm: KERNELS && wasmCurve448,
});
