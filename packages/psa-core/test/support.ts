import {
  createHmac,
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  sign,
} from "node:crypto";
import { toUtf8 } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import { fileStorage, sqliteStorage } from "@tinsel/psa-storage/fs";
import { thrownBy } from "@tinsel/workspace/testing";

export const MESSAGE = toUtf8("a message");
export const P256 = psa.KEY_TYPE_ECC_KEY_PAIR(psa.ECC_FAMILY_SECP_R1);
export const ECDSA = psa.ALG_ECDSA(psa.ALG_SHA_256);
export const HMAC = psa.ALG_HMAC(psa.ALG_SHA_256);
export const SIGNS = psa.KEY_USAGE_SIGN_HASH | psa.KEY_USAGE_VERIFY_HASH;
export const CRYPTS = psa.KEY_USAGE_ENCRYPT | psa.KEY_USAGE_DECRYPT;
export const RAW = { type: psa.KEY_TYPE_RAW_DATA, usage: psa.KEY_USAGE_EXPORT };
export const MAC_KEY = { type: psa.KEY_TYPE_HMAC, usage: SIGNS, algorithm: HMAC };

/** The status that a call throws, or that its promise is rejected with, less `PSA_ERROR_`. */
export const statusOf = (call) => thrownBy(call).code.replace("PSA_ERROR_", "");
export const rejection = (promise) =>
  promise.then(
    () => "SUCCESS",
    ({ code }) => code.replace("PSA_ERROR_", ""),
  );

export const nodeHmac = (key, data) =>
  new Uint8Array(createHmac("sha256", key).update(data).digest());

export const lifetimeAt = (location, persistence = 0) =>
  psa.KEY_LIFETIME_FROM_PERSISTENCE_AND_LOCATION(persistence, location);

export const openStore = (path) => (path.endsWith(".db") ? sqliteStorage(path) : fileStorage(path));

/** The material of the key with this id, in tests that write many. */
export const materialOf = (id) => new Uint8Array(1 + ((id * 997) % 6000)).fill(id);

/** An opaque driver that keeps P-256 keys in `node:crypto`, answers late, and exports none. */
export function lateSigner(location) {
  const keys = [];
  const late = (value) => new Promise((resolve) => setTimeout(resolve, 1, value));
  const driver = {
    name: "late signer",
    location,
    signatures: 0,
    generateKey() {
      const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
      return late({
        material: Uint8Array.of(keys.push(privateKey.export({ type: "pkcs8", format: "pem" })) - 1),
      });
    },
    exportPublicKey: ({ material }) =>
      late(
        createPublicKey(keys[material[0]]).export({ type: "spki", format: "der" }).subarray(-65),
      ),
    signMessage({ material }, _, message) {
      driver.signatures++;
      return late(
        sign("sha256", message, {
          key: createPrivateKey(keys[material[0]]),
          dsaEncoding: "ieee-p1363",
        }),
      );
    },
  };
  return driver;
}
