import { resize } from "@tinsel/bignum";
import { concat, fail } from "@tinsel/core";
import { verify } from "@tinsel/ecdsa";
import { type Curve, checkPublicKey, curveByName } from "@tinsel/ecp";
import {
  ALG_IS_ECDSA,
  ALG_IS_RANDOMIZED_ECDSA,
  ECC_FAMILY_SECP_R1,
  KEY_TYPE_ECC_KEY_PAIR,
  type PsaDriver,
} from "@tinsel/psa-core";
import { reversedPair } from "../bytes.ts";
import type { Chip } from "../chips.ts";
import { call } from "../drivers/call.ts";
import type { Esp32Hal } from "../hal.ts";
import { type Reference, readReference, writeReference } from "./reference.ts";
import { invalid, KEY_LOCATION_ESP32_ECDSA, keeper, unverified } from "./shared.ts";

/** Randomized ECDSA under eFuse keys. */
export function ecdsaDriver(hal: Esp32Hal, chip: Chip): PsaDriver {
  function curveOf({ highKeyBlock }: Reference): Curve {
    const bits = highKeyBlock === undefined ? 256 : 384;
    return (
      (chip.ecdsa.includes(bits) && curveByName(`secp${bits}r1`)) ||
      fail("PSA_ERROR_INVALID_ARGUMENT", `The ${chip.name}, or this build, has no P-${bits} keys.`)
    );
  }

  /** Adds the public key where the peripheral can tell it. */
  function complete(reference: Reference): Uint8Array {
    const { keyBlock, highKeyBlock, publicKey } = reference;
    if (publicKey.length) return writeReference(reference);
    if (!chip.ecdsaExport)
      invalid(`The ${chip.name} cannot tell a public key. Pass \`publicKey\`.`);
    const xy = call(2 * curveOf(reference).size, () =>
      hal.ecdsaPublicKey({ keyBlock, highKeyBlock }),
    );
    return writeReference({ ...reference, publicKey: concat([4], reversedPair(xy)) });
  }

  const keys = keeper(KEY_TYPE_ECC_KEY_PAIR(ECC_FAMILY_SECP_R1), (reference) => {
    const curve = curveOf(reference);
    checkPublicKey(curve, reference.publicKey);
    return curve.bits;
  });
  const isValid = (key: Reference, digest: Uint8Array, signature: Uint8Array): boolean =>
    verify(curveOf(key), key.publicKey, digest, signature, { format: "raw" });
  return {
    name: "esp32-ecdsa",
    location: KEY_LOCATION_ESP32_ECDSA,
    ...keys,
    importKey: (attributes, data) => keys.importKey?.(attributes, complete(readReference(data))),
    signHash({ material }, algorithm, digest) {
      if (!ALG_IS_RANDOMIZED_ECDSA(algorithm)) return undefined;
      const key = readReference(material);
      const { keyBlock, highKeyBlock } = key;
      const { size } = curveOf(key);
      const z = resize(digest.subarray(0, size), size).reverse();
      const signature = reversedPair(
        call(2 * size, () => hal.ecdsaSign({ keyBlock, highKeyBlock }, z)),
      );
      return isValid(key, digest, signature) ? signature : unverified();
    },
    verifyHash: ({ material }, algorithm, digest, signature) =>
      ALG_IS_ECDSA(algorithm) ? isValid(readReference(material), digest, signature) : undefined,
  };
}
