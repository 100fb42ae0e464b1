import { maskBelow } from "@tinsel/bignum";
import { MBEDTLS_PKCS1_V15, MBEDTLS_PKCS1_V21 } from "@tinsel/config";
import { equalBytes, type Hash } from "@tinsel/core";
import {
  ALG_IS_RSA_PKCS1V15_SIGN,
  ALG_IS_RSA_PSS,
  ALG_IS_RSA_PSS_ANY_SALT,
  ALG_RSA_PKCS1V15_SIGN_RAW,
  KEY_TYPE_RSA_KEY_PAIR,
  type PsaDriver,
} from "@tinsel/psa-core";
import * as rsa from "@tinsel/rsa";
import { reversed } from "../bytes.ts";
import type { Chip } from "../chips.ts";
import { call } from "../drivers/call.ts";
import type { Esp32Hal } from "../hal.ts";
import { dsBits, dsDataSize } from "../secure-cert/ds.ts";
import { type Reference, readReference } from "./reference.ts";
import { hashOf, invalid, KEY_LOCATION_ESP32_DS, keeper, unverified } from "./shared.ts";

function operationOf(hal: Esp32Hal, material: Uint8Array): rsa.RsaOperation {
  const { keyBlock, data, publicKey: der } = readReference(material);
  const publicKey = rsa.readPublicKey(der);
  return {
    publicKey,
    apply(input) {
      const output = call(input.length, () =>
        hal.dsSign(keyBlock, data, reversed(input)),
      ).reverse();
      const opened = maskBelow(output, publicKey.n) && publicKey.apply(output);
      return opened && equalBytes(opened, input) ? output : unverified();
    },
  };
}

const pkcs1Hash = (algorithm: number): Hash | undefined =>
  algorithm === ALG_RSA_PKCS1V15_SIGN_RAW ? undefined : hashOf(algorithm);

/** RSA signatures by the Digital Signature peripheral. The padding is done here. */
export function dsDriver(hal: Esp32Hal, chip: Chip): PsaDriver {
  function bitsOf({ data, publicKey }: Reference): number {
    const { bits } = rsa.readPublicKey(publicKey);
    if (data.length !== dsDataSize(chip) || dsBits(data) > chip.ds) {
      invalid(`This Digital Signature data was not made for the ${chip.name}.`);
    }
    return dsBits(data) === bits ? bits : invalid("The public key is not that of the data.");
  }
  return {
    name: "esp32-ds",
    location: KEY_LOCATION_ESP32_DS,
    ...keeper(KEY_TYPE_RSA_KEY_PAIR, bitsOf),
    signHash({ material }, algorithm, digest) {
      const key = operationOf(hal, material);
      if (MBEDTLS_PKCS1_V21 && ALG_IS_RSA_PSS(algorithm)) {
        return rsa.signPss(key, hashOf(algorithm), digest);
      }
      return MBEDTLS_PKCS1_V15 && ALG_IS_RSA_PKCS1V15_SIGN(algorithm)
        ? rsa.signPkcs1(key, pkcs1Hash(algorithm), digest)
        : undefined;
    },
    verifyHash({ material }, algorithm, digest, signature) {
      const { publicKey } = operationOf(hal, material);
      if (MBEDTLS_PKCS1_V21 && ALG_IS_RSA_PSS(algorithm)) {
        const hash = hashOf(algorithm);
        const longest = Math.min(hash.size, publicKey.size - hash.size - 2);
        const saltLength = ALG_IS_RSA_PSS_ANY_SALT(algorithm) ? undefined : longest;
        return rsa.verifyPss(publicKey, hash, digest, signature, { saltLength });
      }
      return MBEDTLS_PKCS1_V15 && ALG_IS_RSA_PKCS1V15_SIGN(algorithm)
        ? rsa.verifyPkcs1(publicKey, pkcs1Hash(algorithm), digest, signature)
        : undefined;
    },
  };
}
