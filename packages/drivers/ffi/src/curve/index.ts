import {
  MBEDTLS_ECP_ALT,
  MBEDTLS_ECP_C,
  MBEDTLS_ECP_DP_CURVE448_ENABLED,
  MBEDTLS_ECP_DP_CURVE25519_ENABLED,
  MBEDTLS_ECP_NO_FALLBACK,
  TINSEL_ED25519,
} from "@tinsel/config";
import {
  availableEngines,
  type CurveDescription,
  type CurveDriver,
  forcedEngine,
} from "@tinsel/core";
import { ed25519Engine } from "./ed25519.ts";
import { montgomeryEngine, montgomeryKeys } from "./montgomery.ts";
import { weierstrassEngine } from "./weierstrass.ts";

/** Makes one thing for each curve, when it is first asked for. */
function perCurve<T>(make: (curve: CurveDescription) => T): (curve: CurveDescription) => T {
  const made = new Map<string, T>();
  return (curve) => {
    if (!made.has(curve.name)) made.set(curve.name, make(curve));
    return made.get(curve.name) as T;
  };
}

const weierstrass = /* @__PURE__ */ perCurve(weierstrassEngine);
const montgomery = /* @__PURE__ */ perCurve(montgomeryKeys);

function keysOf(curve: CurveDescription): ReturnType<typeof montgomery> {
  const built = MBEDTLS_ECP_DP_CURVE25519_ENABLED || MBEDTLS_ECP_DP_CURVE448_ENABLED;
  return built && curve.type === "montgomery" ? montgomery(curve) : undefined;
}

/** Would a curve that this driver declines go to its kernel? */
function kernelIsNext(): boolean {
  const builtIn = !MBEDTLS_ECP_ALT && !MBEDTLS_ECP_NO_FALLBACK;
  return builtIn && !forcedEngine() && availableEngines().includes("wasm");
}

/** This family's entry points. ECDSA, and ECDH on Weierstrass curves, are built on `curve`. */
export function curveDriver(): CurveDriver {
  if (!MBEDTLS_ECP_C && !TINSEL_ED25519) return {};
  return {
    curve(curve) {
      if (curve.type === "montgomery") {
        const makeKey = keysOf(curve);
        return makeKey && montgomeryEngine(makeKey);
      }
      const engine = weierstrass(curve);
      return engine?.general && kernelIsNext() ? undefined : engine;
    },
    ecdh: (curve, secret) => keysOf(curve)?.(secret),
    ed25519: () => (TINSEL_ED25519 ? ed25519Engine() : undefined),
  };
}
