import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { concat, dataView, toUtf8, uintToBytes } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import { memoryStorage } from "@tinsel/psa-storage";
import { fileStorage } from "@tinsel/psa-storage/fs";
import { pki } from "../corpus/pki.ts";
import { Dice } from "../dice.ts";
import { mutateBytes, overwrite } from "../mutate/bytes.ts";
import { derTree } from "../mutate/der.ts";
import { mutateTree } from "../mutate/tree.ts";
import type { Target } from "../target.ts";

const ID = 1;
/** In a stored key: where its attributes start, where its length is, and where its material starts. */
const [ATTRIBUTES, LENGTH, MATERIAL] = [12, 32, 36];

const usage =
  psa.KEY_USAGE_EXPORT |
  psa.KEY_USAGE_COPY |
  psa.KEY_USAGE_ENCRYPT |
  psa.KEY_USAGE_DECRYPT |
  psa.KEY_USAGE_SIGN_HASH |
  psa.KEY_USAGE_VERIFY_HASH |
  psa.KEY_USAGE_DERIVE;

/** A stored key of each kind. */
function storedKeys(): Uint8Array[] {
  const { p256, rsa, x25519 } = pki().leaves;
  const random = new Dice(7).bytes;
  const pair = (family: number): number => psa.KEY_TYPE_ECC_KEY_PAIR(family);
  const ecdsa = psa.ALG_ECDSA(psa.ALG_SHA_256);
  const kinds: readonly [type: number, algorithm: number, material?: Uint8Array][] = [
    [psa.KEY_TYPE_AES, psa.ALG_GCM, random(16)],
    [psa.KEY_TYPE_DES, psa.ALG_CBC_PKCS7, random(24)],
    [psa.KEY_TYPE_CHACHA20, psa.ALG_CHACHA20_POLY1305, random(32)],
    [psa.KEY_TYPE_HMAC, psa.ALG_HMAC(psa.ALG_SHA_256), random(20)],
    [psa.KEY_TYPE_RSA_KEY_PAIR, psa.ALG_RSA_PSS(psa.ALG_SHA_256), rsa.key.exportSecret()],
    [psa.KEY_TYPE_RSA_KEY_PAIR, psa.ALG_RSA_PKCS1V15_CRYPT, rsa.key.exportSecret()],
    [pair(psa.ECC_FAMILY_SECP_R1), ecdsa, p256.key.exportSecret()],
    [pair(psa.ECC_FAMILY_MONTGOMERY), psa.ALG_ECDH, x25519.key.exportSecret()],
    [psa.KEY_TYPE_ECC_PUBLIC_KEY(psa.ECC_FAMILY_SECP_R1), ecdsa, p256.key.publicKey.point],
  ];
  return kinds.map(([type, algorithm, material = random(1)]) => {
    const storage = memoryStorage();
    psa.cryptoInit({ storage, random });
    psa.importKey({ id: ID, type, usage, algorithm }, material);
    psa.cryptoFree();
    return storage.get(BigInt(ID));
  });
}

const word = (value: number): Uint8Array => uintToBytes(value, 4).reverse();

function mutateKey(dice: Dice, records: readonly Uint8Array[]): Uint8Array {
  const [record, donor] = [dice.pick(records), dice.pick(records)];
  let attributes: Uint8Array = record.slice(ATTRIBUTES, LENGTH);
  let material: Uint8Array = record.subarray(MATERIAL);
  dice.fewTimes(() => {
    const at = 2 * dice.below(attributes.length / 2 - 1);
    const choice = dice.below(3);
    if (choice === 0) material = mutateTree(dice, derTree(material));
    else if (choice === 1) attributes = overwrite(dice, attributes);
    else dataView(attributes).setUint32(at, dataView(donor).getUint32(ATTRIBUTES + at));
  });
  return concat(record.subarray(0, ATTRIBUTES), attributes, word(material.length), material);
}

/** Everything that the attributes of a damaged key might allow. */
function usesOf(algorithm: number): (() => unknown)[] {
  const digest = new Uint8Array(32).fill(9);
  return [
    () => psa.exportKey(ID),
    () => psa.exportPublicKey(ID),
    () => psa.pkCopyFromPsa(ID),
    () => psa.signHash(ID, algorithm, digest),
    () => psa.verifyHash(ID, algorithm, digest, new Uint8Array(64).fill(1)),
    () => psa.macCompute(ID, algorithm, digest),
    () => psa.cipherEncrypt(ID, algorithm, digest),
    () => psa.aeadEncrypt(ID, algorithm, digest.subarray(0, 12), digest, digest),
    () => psa.asymmetricEncrypt(ID, algorithm, digest),
    () => psa.asymmetricDecrypt(ID, algorithm, new Uint8Array(128).fill(1)),
    () => psa.rawKeyAgreement(algorithm, ID, digest),
  ];
}

export const keyStore: Target = (folder) => {
  const records = storedKeys();
  return (dice, trial) => {
    const record = mutateKey(dice, records);
    const file = concat(toUtf8("PSA\0ITS\0"), word(record.length), word(0), record);
    const path = join(folder, `${`${ID}`.padStart(16, "0")}.psa_its`);
    writeFileSync(path, dice.oneIn(6) ? mutateBytes(dice, file) : file);
    psa.cryptoInit({ storage: fileStorage(folder), random: dice.bytes });
    try {
      trial.attempt(() => psa.listKeys());
      const attributes = trial.parse(() => psa.getKeyAttributes(ID));
      for (const use of attributes ? usesOf(attributes.algorithm) : []) trial.attempt(use);
    } finally {
      psa.cryptoFree();
    }
  };
};
