import { createHash, createPublicKey, verify } from "node:crypto";
import * as noble from "@noble/ciphers/aes.js";
import { createPower } from "@tinsel/bignum";
import { aes, cbc, gcm } from "@tinsel/cipher";
import { defaultRandom, forceEngine } from "@tinsel/core";
import { chips, esp32Driver, esp32Entropy, installEsp32 } from "@tinsel/driver-esp32";
import { createEsp32Model } from "@tinsel/driver-esp32/model";
import { curveEngine, multiply, secp192r1, secp256r1, secp384r1 } from "@tinsel/ecp";
import { hashByName, sha256 } from "@tinsel/md";
import { generateKey, writePublicKey } from "@tinsel/pk";
import { createEntropy } from "@tinsel/random";
import { afterEach, describe, expect, test } from "vitest";
import { counting, hex, rsaKey, seededRandom, thrownBy, uninstall } from "./support.ts";

afterEach(uninstall);

function install(chip) {
  const model = createEsp32Model(chip, { random: seededRandom(1) });
  installEsp32(model);
  // Other tests may have installed the FFI driver, whose whole modes go before this one's parts.
  forceEngine("esp32");
  return model;
}

describe.for(chips().map((chip) => [chip.name, chip]))("the %s", ([name, chip]) => {
  test("runs the AES keys that it has, and leaves the others", () => {
    const { calls } = install(name);
    const [iv, nonce, data] = [counting(16, 9), counting(12, 5), counting(80)];
    for (const bits of [128, 192, 256]) {
      const key = counting(bits / 8, 1);
      const [chained, aead] = [cbc(aes, key), gcm(aes, key, 12)];
      expect(chained.engine === "esp32").toBe(chip.aes.includes(bits));
      const parts = chained.start("encrypt", iv);
      const encrypted = Uint8Array.of(
        ...parts.update(data.subarray(0, 32)),
        ...parts.update(data.subarray(32)),
        ...parts.finish(),
      );
      expect(hex(encrypted)).toBe(hex(noble.cbc(key, iv, { disablePadding: true }).encrypt(data)));
      expect(chained.decrypt(iv, encrypted)).toEqual(data);
      const sealed = aead.seal(nonce, data.subarray(3), iv);
      expect(hex(sealed)).toBe(
        hex(noble.gcm(key, nonce, iv).encrypt(data.subarray(3))).slice(0, -8),
      );
      expect(aead.open(nonce, sealed, iv)).toEqual(data.subarray(3));
      expect(thrownBy(() => aead.open(nonce, sealed)).code).toBe("MBEDTLS_ERR_GCM_AUTH_FAILED");
    }
    expect(calls.aesGcm > 0).toBe(chip.gcm);
  });

  test("runs the hashes that it has, and leaves the others", () => {
    const { calls } = install(name);
    for (const hash of ["MD5", "SHA1", "SHA224", "SHA256", "SHA384", "SHA512"]) {
      const before = calls.shaBlocks ?? 0;
      const context = hashByName(hash).create().update(counting(300)).clone().update(counting(300));
      expect(hex(context.digest())).toBe(
        createHash(hash).update(counting(300)).update(counting(300)).digest("hex"),
      );
      expect(calls.shaBlocks > before).toBe(chip.sha.includes(hash));
    }
  });

  test("runs numbers and curves up to its sizes", () => {
    install(name);
    for (const bits of [3072, 3080, 4096, 4104]) {
      const power = createPower(new Uint8Array(bits / 8).fill(0xff));
      expect(power.engine === "esp32").toBe(bits <= chip.mpi);
      expect(hex(power.powPublic(Uint8Array.of(1, 2), Uint8Array.of(3)))).toBe(
        (258 ** 3).toString(16).padStart(bits / 4, "0"),
      );
    }
    for (const curve of [secp192r1, secp256r1, secp384r1]) {
      expect(curveEngine(curve) === "esp32").toBe(chip.ecc.includes(curve.bits));
    }
  });
});

test.for([
  ["rsa-pkcs1", "mpiExpMod", rsaKey],
  ["ecdsa", "eccMultiply", () => generateKey({ curve: secp384r1 })],
])("signs and verifies by %s through %s", ([scheme, call, makeKey]) => {
  const { calls } = install("esp32p4");
  const [key, algorithm, message] = [makeKey(), { scheme, hash: sha256 }, counting(9)];
  const signature = key.sign(algorithm, message);
  const signing = calls[call];
  expect(verify("sha256", message, createPublicKey(writePublicKey(key.publicKey)), signature)).toBe(
    true,
  );
  expect(key.publicKey.verify(algorithm, message, signature)).toBe(true);
  expect(key.publicKey.verify(algorithm, counting(8), signature)).toBe(false);
  expect(signing).toBeGreaterThan(0);
  expect(calls[call]).toBeGreaterThan(signing);
});

test("adds points that are the same, opposite, or times zero", () => {
  const scalar = (value) =>
    Uint8Array.from(Buffer.from(value.toString(16).padStart(64, "0"), "hex"));
  const { generator, parameters } = secp256r1;
  const six = multiply(secp256r1, scalar(6));
  const engine = esp32Driver(createEsp32Model("esp32c6")).curve(secp256r1);
  const sum = (m, n) => engine.multiplyAdd(scalar(m), undefined, scalar(n), generator);
  expect([sum(2, 4), sum(3, 3), sum(0, 6), sum(6, 0)]).toEqual([six, six, six, six]);
  expect(sum(1, parameters.n - 1n)).toBeUndefined();
});

test("feeds the default randomness and an entropy pool from the RNG", () => {
  const model = install("esp32c3");
  expect(defaultRandom(8)).toEqual(seededRandom(1)(8));
  createEntropy({ sources: [esp32Entropy(model)] }).generate(32);
  expect(model.calls.fillRandom).toBeGreaterThan(1);
});

test("fails closed when a binding throws or gives too little", () => {
  const broken = () => JSON.parse("");
  installEsp32({ ...createEsp32Model("esp32s3"), fillRandom: () => counting(3), aesEcb: broken });
  expect(thrownBy(() => defaultRandom(8)).code).toBe("PSA_ERROR_HARDWARE_FAILURE");
  const encrypt = () => aes.key(counting(16)).encrypt(counting(16));
  expect(thrownBy(encrypt).code).toBe("PSA_ERROR_HARDWARE_FAILURE");
});

test.for([
  ["esp32s3", "aesEcb", [counting(24), true, counting(16)], /no AES-192/],
  ["esp32s3", "aesGcm", [counting(16), true, counting(12), counting(0), counting(1)], /no GCM/],
  ["esp32c3", "shaBlocks", ["SHA512", undefined, counting(128)], /lacks that hash/],
  ["esp32", "shaBlocks", ["SHA256", counting(32), counting(64)], /cannot be given a state/],
  ["esp32c3", "mpiExpMod", [counting(1), counting(1), counting(385, 1)], /up to 3072 bits/],
  ["esp32c6", "eccMultiply", [counting(48), counting(96)], /no 384-bit curve/],
  ["esp32", "burnKey", [0, "HMAC_UP", counting(32)], /no such key purpose/],
  ["esp32h2", "burnKey", [5, "ECDSA_KEY", counting(32)], /cannot hold an ECDSA key/],
])("the model of the %s refuses this %s", ([chip, call, args, message]) => {
  expect(thrownBy(() => createEsp32Model(chip)[call](...args)).message).toMatch(message);
});
