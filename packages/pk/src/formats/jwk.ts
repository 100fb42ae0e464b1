// JSON Web Keys (RFC 7517, RFC 7518 section 6, RFC 8037).
import { fromBase64Url, TAG_SEQUENCE, toBase64Url } from "@tinsel/asn1";
import { MBEDTLS_ECP_C, MBEDTLS_RSA_C } from "@tinsel/config";
import { concat, fail, printable, readText, wipe } from "@tinsel/core";
import { curveByName } from "@tinsel/ecp";
import { createPrivateKey, readPrivateKey } from "@tinsel/rsa";
import { invalidFormat } from "../errors.ts";
import { importPrivateKey, importPublicKey } from "../keys.ts";
import { rsaPrivateKey } from "../kinds/rsa.ts";
import type { LocalPrivateKey, PublicKey, RawPublicKey } from "../types.ts";
import { isSec1 } from "./algorithm.ts";
import { notAKey } from "./detect.ts";
import { matching } from "./private-der.ts";
import { exportPublicKey } from "./spki.ts";

type Jwk = Readonly<Record<string, unknown>>;

/** The registered names of curves, all of which `curveByName` knows. */
const CURVES = ["P-256", "P-384", "P-521", "secp256k1", "X25519", "X448"];

/** The key of a file that is a JWK, or a set of one, amid any text; `undefined` for any other file. */
export function findJwk(file: string | Uint8Array): Jwk | undefined {
  // DER is never made into a string, which could not be wiped.
  const text = file[0] === TAG_SEQUENCE ? "" : readText(file);
  if (!text.includes('"kty"') || text.includes("-BEGIN")) return undefined;
  let json: Jwk;
  try {
    json = JSON.parse(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1));
  } catch {
    // The parser's message may quote the key.
    return invalidFormat("The JWK is not valid JSON.");
  }
  const { keys } = json;
  if (!Array.isArray(keys)) return json;
  return keys.length === 1
    ? Object(keys[0])
    : invalidFormat(`The JWK set has ${keys.length} keys. Pass one.`);
}

function member(jwk: Jwk, name: string, length?: number): Uint8Array {
  const text = jwk[name];
  if (
    typeof text !== "string" ||
    !/^[\w-]+={0,2}$/.test(text) ||
    text.replace(/=/g, "").length % 4 === 1
  ) {
    return invalidFormat(`The JWK's "${name}" is missing, or is not base64url.`);
  }
  const bytes = fromBase64Url(text.replace(/=/g, ""));
  return bytes.length === (length ?? bytes.length)
    ? bytes
    : invalidFormat(`The JWK's "${name}" must have ${length} bytes.`);
}

function publicPart(jwk: Jwk): RawPublicKey {
  const { kty, crv } = jwk;
  if (kty === "RSA") return { type: "rsa", n: member(jwk, "n"), e: member(jwk, "e") };
  if (kty === "OKP" && crv === "Ed25519") return { type: "ed25519", point: member(jwk, "x") };
  if (kty !== "EC" && kty !== "OKP")
    fail("MBEDTLS_ERR_PK_UNKNOWN_PK_ALG", `The JWK's "kty" is not RSA, EC or OKP.`);
  const name = typeof crv === "string" ? crv.slice(0, 32) : "";
  const curve = MBEDTLS_ECP_C ? curveByName(name) : undefined;
  if (!curve || isSec1({ type: "ec", curve }) !== (kty === "EC")) {
    return fail(
      "MBEDTLS_ERR_PK_UNKNOWN_NAMED_CURVE",
      `This build has no ${kty} curve "${printable(name)}".`,
    );
  }
  const x = member(jwk, "x", curve.size);
  return {
    type: "ec",
    curve,
    point: kty === "EC" ? concat([4], x, member(jwk, "y", curve.size)) : x,
  };
}

/** Reads a JWK that has no private part. */
export function readPublicJwk(jwk: Jwk): PublicKey {
  return "d" in jwk ? notAKey("a private key", "public") : importPublicKey(publicPart(jwk));
}

/** Reads a JWK that has a private part. An RSA key may lack its primes. */
export function readPrivateJwk(jwk: Jwk): LocalPrivateKey {
  const raw = publicPart(jwk);
  if (!("d" in jwk)) notAKey("a public key", "private");
  if ("oth" in jwk) invalidFormat("RSA keys with more than two primes are not supported.");
  const names = ["d", "p", "q", "dp", "dq", "qi"].filter((name) => name in jwk);
  const secrets = Object.fromEntries(names.map((name) => [name, member(jwk, name)]));
  try {
    return MBEDTLS_RSA_C && raw.type === "rsa"
      ? rsaPrivateKey(createPrivateKey({ ...raw, ...secrets }))
      : matching(importPrivateKey({ ...raw, secret: secrets.d }), raw.point);
  } finally {
    wipe(...Object.values(secrets));
  }
}

function stringify(key: PublicKey, secrets: Readonly<Record<string, Uint8Array>>): string {
  const { curve, n, e } = key;
  const crv = curve
    ? (CURVES.find((name) => MBEDTLS_ECP_C && curveByName(name) === curve) ??
      fail(
        "MBEDTLS_ERR_PK_FEATURE_UNAVAILABLE",
        `JWK has no name for ${curve.name}. Use PEM or DER.`,
      ))
    : "Ed25519";
  const point = exportPublicKey(key);
  const middle = (point.length + 1) / 2;
  const members = n
    ? { kty: "RSA", n, e }
    : isSec1(key)
      ? { kty: "EC", crv, x: point.subarray(1, middle), y: point.subarray(middle) }
      : { kty: "OKP", crv, x: point };
  const entries = Object.entries({ ...members, ...secrets });
  return JSON.stringify(
    Object.fromEntries(
      entries.map(([name, value]) => [
        name,
        value instanceof Uint8Array ? toBase64Url(value) : value,
      ]),
    ),
  );
}

/** A public key as JSON. */
export function writePublicJwk(key: PublicKey): string {
  return stringify(key, {});
}

/** A private key as JSON. */
export function writePrivateJwk(key: LocalPrivateKey): string {
  const secret = key.exportSecret();
  const rsa = MBEDTLS_RSA_C && key.publicKey.type === "rsa" ? readPrivateKey(secret) : undefined;
  const secrets = rsa?.exportParts() ?? { d: secret };
  try {
    return stringify(key.publicKey, secrets);
  } finally {
    rsa?.[Symbol.dispose]();
    wipe(secret, ...Object.values(secrets));
  }
}
