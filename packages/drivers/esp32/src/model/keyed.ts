// The peripherals that use keys in eFuses.
import { bytesToBigint, createModulus } from "@tinsel/bignum";
import { concat, dataView, equalBytes, type Random } from "@tinsel/core";
import { type Curve, generateSecret } from "@tinsel/ecp";
import { internalsOf } from "@tinsel/ecp/internal";
import { hmac, sha256 } from "@tinsel/md";
import { reversed, reversedPair } from "../bytes.ts";
import type { Chip } from "../chips.ts";
import type { EcdsaKeyBlocks, Esp32Hal } from "../hal.ts";
import { DS_HEADER_SIZE, dsBits, dsCrypt, dsDataSize } from "../secure-cert/ds.ts";
import { curveOf, expMod, multiply } from "./accelerators.ts";
import type { Efuses } from "./efuses.ts";
import { refuse } from "./errors.ts";

type Keyed = Pick<Esp32Hal, "hmacCalculate" | "dsSign" | "ecdsaSign" | "ecdsaPublicKey">;

function dsSign(
  chip: Chip,
  hmacKey: Uint8Array,
  data: Uint8Array,
  message: Uint8Array,
): Uint8Array {
  const bits = dsBits(data);
  if (data.length !== dsDataSize(chip) || bits > chip.ds || 8 * message.length !== bits) {
    refuse("the data or the message has the wrong length");
  }
  const iv = data.subarray(4, DS_HEADER_SIZE);
  const plaintext = dsCrypt("decrypt", hmacKey, iv, data.subarray(DS_HEADER_SIZE));
  const size = chip.ds / 8;
  const [digest, words] = [plaintext.subarray(3 * size, -16), plaintext.subarray(-16, -8)];
  if (!equalBytes(digest, sha256([plaintext.subarray(0, 3 * size), words, iv]))) {
    refuse("the digest check failed, so the data is damaged or for another eFuse key");
  }
  if (plaintext.subarray(-8).some((byte) => byte !== 8)) refuse("the padding check failed");
  const [d, m, r] = [0, size, 2 * size].map((at) => plaintext.subarray(at, at + bits / 8));
  // The chip would give nonsense for wrong Montgomery constants.
  const n = bytesToBigint(reversed(m));
  const sound =
    bytesToBigint(reversed(r)) === (1n << BigInt(2 * bits)) % n &&
    Math.imul(dataView(words).getInt32(0, true), dataView(m).getInt32(0, true)) === -1 &&
    equalBytes(words.subarray(4), data.subarray(0, 4));
  return sound ? expMod(message, d, m) : refuse("the constants in the data do not fit its modulus");
}

export function keyedPeripherals(chip: Chip, efuses: Efuses, random: Random): Keyed {
  function ecdsaKey({ keyBlock, highKeyBlock }: EcdsaKeyBlocks): [Curve, Uint8Array] {
    if (highKeyBlock === undefined) {
      return [curveOf(256, chip.ecdsa), efuses.read(keyBlock, "ECDSA_KEY")];
    }
    return [
      curveOf(384, chip.ecdsa),
      concat(
        efuses.read(highKeyBlock, "ECDSA_KEY_P384_H"),
        efuses.read(keyBlock, "ECDSA_KEY_P384_L"),
      ),
    ];
  }
  return {
    hmacCalculate: (keyBlock, message) => hmac(sha256, efuses.read(keyBlock, "HMAC_UP"), message),
    dsSign: (keyBlock, data, message) =>
      dsSign(
        chip,
        efuses.read(keyBlock, "HMAC_DOWN_DIGITAL_SIGNATURE", "HMAC_DOWN_ALL"),
        data,
        message,
      ),
    ecdsaSign(key, hash) {
      const [curve, secret] = ecdsaKey(key);
      if (hash.length !== curve.size) refuse("the hash has the wrong length");
      const nonce = generateSecret(curve, { random });
      const x = reversed(multiply(curve, nonce).subarray(0, curve.size));
      const { add, fromBytes, invert, mul, toBytes } = createModulus(internalsOf(curve).order);
      const [r, s, k, z] = [x, secret, nonce, reversed(hash)].map(fromBytes);
      mul(s, add(s, mul(s, s, r), z), invert(k, k));
      return reversedPair(concat(toBytes(r), toBytes(s)));
    },
    ecdsaPublicKey: (key) =>
      chip.ecdsaExport ? multiply(...ecdsaKey(key)) : refuse("it cannot export a public key"),
  };
}
