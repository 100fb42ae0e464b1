// SEC 1's ECPrivateKey (RFC 5915) and PKCS#8's OneAsymmetricKey (RFC 5958).
import {
  derBitString,
  derExplicit,
  derInteger,
  derOctetString,
  derOid,
  derSequence,
  readDer,
  TAG_CONTEXT,
  TAG_EXPLICIT,
} from "@tinsel/asn1";
import { MBEDTLS_ECP_C } from "@tinsel/config";
import { equalBytes, fail, wipe } from "@tinsel/core";
import type { Curve } from "@tinsel/ecp";
import { invalidFormat } from "../errors.ts";
import { importPrivateKey, noSuchType } from "../keys.ts";
import type { LocalPrivateKey } from "../types.ts";
import { isPoint, isSec1, readCurve, readKind, writeKind } from "./algorithm.ts";
import { exportPublicKey } from "./spki.ts";

/** Gives the key, unless its file also states a public key that is not this one. */
export function matching(key: LocalPrivateKey, stated: Uint8Array | undefined): LocalPrivateKey {
  if (!stated) return key;
  const { curve } = key.publicKey;
  const actual = exportPublicKey(key.publicKey);
  if (MBEDTLS_ECP_C && curve ? isPoint(curve, actual, stated) : equalBytes(actual, stated))
    return key;
  key[Symbol.dispose]();
  return invalidFormat("The public key in the file does not belong to its private key.");
}

function checkVersion(version: number, ...known: number[]): void {
  if (!known.includes(version)) {
    fail("MBEDTLS_ERR_PK_KEY_INVALID_VERSION", `The key has the unknown version ${version}.`);
  }
}

/** Reads an `ECPrivateKey`. Inside PKCS#8, its curve is known already. */
export function readSec1(bytes: Uint8Array, known?: Curve): LocalPrivateKey {
  if (!MBEDTLS_ECP_C) return noSuchType("ec");
  const {
    secret,
    curve = known,
    point,
  } = readDer(bytes, (der) =>
    der.sequence(() => {
      checkVersion(der.integer(), 1);
      return {
        secret: der.octetString(),
        curve: der.optional(TAG_EXPLICIT, () => readCurve(der.element())),
        point: der.optional(TAG_EXPLICIT | 1, () => der.bitStringBytes()),
      };
    }),
  );
  if (!curve || curve !== (known ?? curve)) invalidFormat("The key names no curve, or two.");
  return matching(importPrivateKey({ type: "ec", curve, secret }), point);
}

/** Reads PKCS#8 of either version. Its attributes are passed over. */
export function readPkcs8(bytes: Uint8Array): LocalPrivateKey {
  const { algorithm, inner, point } = readDer(bytes, (der) =>
    der.sequence(() => {
      checkVersion(der.integer(), 0, 1);
      const fields = { algorithm: der.algorithm(), inner: der.octetString() };
      if (der.peek() === TAG_EXPLICIT) der.skip();
      return { ...fields, point: der.more ? der.bitStringBytes(TAG_CONTEXT | 1) : undefined };
    }),
  );
  const kind = readKind(algorithm);
  if (isSec1(kind)) return matching(readSec1(inner, kind.curve), point);
  const secret = kind.type === "rsa" ? inner : readDer(inner, (der) => der.octetString());
  return matching(importPrivateKey({ ...kind, secret }), point);
}

/** Runs `write`, and wipes the intermediate encodings that it marks as secret. */
function wiping(write: (secret: (bytes: Uint8Array) => Uint8Array) => Uint8Array): Uint8Array {
  const secrets: Uint8Array[] = [];
  const der = write((bytes) => secrets[secrets.push(bytes) - 1]);
  wipe(...secrets);
  return der;
}

/** The key's own structure: PKCS#1's, SEC 1's or RFC 8410's. Inside PKCS#8 it names no curve. */
export function writeOwnStructure(key: LocalPrivateKey, standalone: boolean): Uint8Array {
  const { publicKey } = key;
  const { type, curve } = publicKey;
  if (type === "rsa") return key.exportSecret();
  return wiping((secret) => {
    const scalar = derOctetString(secret(key.exportSecret()));
    if (!curve || !isSec1(publicKey)) return scalar;
    return derSequence(
      derInteger(1),
      secret(scalar),
      standalone && derExplicit(0, derOid(curve.oid)),
      derExplicit(1, derBitString(exportPublicKey(publicKey))),
    );
  });
}

/** PKCS#8 of the first version, which every reader takes. */
export function writePkcs8(key: LocalPrivateKey): Uint8Array {
  return wiping((secret) => {
    const inner = secret(derOctetString(secret(writeOwnStructure(key, false))));
    return derSequence(derInteger(0), writeKind(key.publicKey), inner);
  });
}
