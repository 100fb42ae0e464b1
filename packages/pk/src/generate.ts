import { MBEDTLS_ECP_C, MBEDTLS_GENPRIME, MBEDTLS_RSA_C, TINSEL_ED25519 } from "@tinsel/config";
import { defaultRandom, fail, printable, runAsync, runSync, type Task, wipe } from "@tinsel/core";
import { type Curve, curveByName, generateSecret } from "@tinsel/ecp";
import { generateKeyTask as generateRsaKey } from "@tinsel/rsa";
import { badInput, lacking } from "./errors.ts";
import { importPrivateKey, noSuchType } from "./keys.ts";
import { rsaPrivateKey } from "./kinds/rsa.ts";
import type { KeyType, LocalPrivateKey, RandomOptions } from "./types.ts";

/** What key to make. */
export interface GenerateOptions extends RandomOptions {
  /** Default: `"ec"`. */
  readonly type?: KeyType;
  /** For `"ec"`: a curve or its name. Default: secp256r1. */
  readonly curve?: Curve | string;
  /** For `"rsa"`. Default: 2,048. */
  readonly bits?: number;
  /** For `"rsa"`. Default: 65,537. */
  readonly exponent?: number;
}

function findCurve(curve: Curve | string = "secp256r1"): Curve {
  if (typeof curve !== "string") return curve;
  return (
    curveByName(curve) ??
    fail("MBEDTLS_ERR_PK_UNKNOWN_NAMED_CURVE", `This build has no curve ${printable(curve)}.`)
  );
}

/** {@link generateKey} in steps: for RSA it offers a turn before each primality test. */
export function* generateKeyTask(options: GenerateOptions = {}): Task<LocalPrivateKey> {
  const { type = "ec", random = defaultRandom } = options;
  if (type !== "ec" && options.curve) badInput('Only an "ec" key takes a curve.');
  if (type !== "rsa" && (options.bits ?? options.exponent) !== undefined) {
    badInput('Only an "rsa" key takes bits or an exponent.');
  }
  if (MBEDTLS_RSA_C && type === "rsa") {
    return MBEDTLS_GENPRIME
      ? rsaPrivateKey(yield* generateRsaKey(options))
      : lacking("prime generation", "MBEDTLS_GENPRIME");
  }
  const curve = MBEDTLS_ECP_C && type === "ec" ? findCurve(options.curve) : undefined;
  if (!curve && !(TINSEL_ED25519 && type === "ed25519")) noSuchType(type);
  const secret = MBEDTLS_ECP_C && curve ? generateSecret(curve, options) : random(32);
  try {
    return importPrivateKey({ type, curve, secret });
  } finally {
    wipe(secret);
  }
}

/** A new private key. */
export function generateKey(options?: GenerateOptions): LocalPrivateKey {
  return runSync(generateKeyTask(options));
}

/** {@link generateKey}, for RSA giving the event loop a turn before each primality test. */
export function generateKeyAsync(options?: GenerateOptions): Promise<LocalPrivateKey> {
  return runAsync(generateKeyTask(options));
}
