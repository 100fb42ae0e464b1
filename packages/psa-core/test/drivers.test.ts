import { concat, EMPTY, fail, toUtf8 } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import { memoryStorage } from "@tinsel/psa-storage";
import { seededRandom } from "@tinsel/workspace/testing";
import { afterEach, describe, expect, test } from "vitest";
import {
  CRYPTS,
  ECDSA,
  HMAC,
  lifetimeAt,
  MAC_KEY,
  MESSAGE,
  nodeHmac,
  P256,
  RAW,
  rejection,
  SIGNS,
  statusOf,
} from "./support.ts";

afterEach(psa.cryptoFree);

const LOCATION = 0x800001;
const SECRET = toUtf8("sixteen byte key");
const MARK = new Uint8Array(32).fill(0x5a);
const wrap = (bytes) => bytes.map((byte) => byte ^ 0xff);

/** An opaque driver whose keys are wrapped, and whose MACs wait to be let through. */
function gatedDriver() {
  const driver = {
    name: "gated",
    location: LOCATION,
    waiting: [],
    destroyed: [],
    importKey: (_, data) => ({ material: wrap(data), bits: 8 * data.length }),
    copyKey: ({ material }) => ({ material }),
    exportKey: ({ material }) => wrap(material),
    destroyKey: ({ material }) => void driver.destroyed.push(wrap(material)),
    macCompute: (key, _, input) =>
      new Promise((resolve) =>
        driver.waiting.push({ key, finish: () => resolve(nodeHmac(wrap(key.material), input)) }),
      ),
  };
  return driver;
}

describe("transparent drivers", () => {
  test("are asked in order, and fall back to the built-in code", () => {
    const declining = { name: "a", macCompute: () => fail("PSA_ERROR_NOT_SUPPORTED", "") };
    const partial = { name: "b", macCompute: (_, __, input) => (input.length ? undefined : MARK) };
    psa.cryptoInit({ drivers: [declining, partial] });
    const key = psa.importKey(MAC_KEY, SECRET);
    expect(psa.macCompute(key, HMAC, EMPTY)).toEqual(MARK);
    expect(psa.macCompute(key, HMAC, MESSAGE)).toEqual(nodeHmac(SECRET, MESSAGE));
  });

  test("are not passed over when they fail, nor asked about a forbidden use", () => {
    const broken = () => {
      throw new Error("bus error");
    };
    psa.cryptoInit({ drivers: [{ name: "broken", macCompute: broken }] });
    expect(statusOf(() => psa.macCompute(psa.importKey(MAC_KEY, SECRET), HMAC, EMPTY))).toBe(
      "HARDWARE_FAILURE",
    );
    expect(
      statusOf(() => psa.macCompute(psa.importKey({ ...MAC_KEY, usage: 0 }, SECRET), HMAC, EMPTY)),
    ).toBe("NOT_PERMITTED");
  });

  test("verify a signature only by saying true", () => {
    psa.cryptoInit({ drivers: [{ name: "vague", verifyHash: () => 1 }] });
    const key = psa.generateKey({ type: P256, bits: 256, usage: SIGNS, algorithm: ECDSA });
    expect(statusOf(() => psa.verifyHash(key, ECDSA, MARK, MARK))).toBe("INVALID_SIGNATURE");
  });
});

describe("opaque drivers", () => {
  const opaque = (more) =>
    psa.importKey({ ...MAC_KEY, lifetime: lifetimeAt(LOCATION), ...more }, SECRET);

  test("store what they made of a key, and never fall back", () => {
    const storage = memoryStorage();
    const driver = gatedDriver();
    psa.cryptoInit({ storage, drivers: [driver] });
    const usage = SIGNS | psa.KEY_USAGE_EXPORT | psa.KEY_USAGE_COPY;
    const key = opaque({ id: 1, lifetime: lifetimeAt(LOCATION, 1), usage });
    expect(storage.get(1n, 36)).toEqual(wrap(SECRET));
    expect(psa.exportKey(psa.copyKey(key, { usage, lifetime: lifetimeAt(LOCATION) }))).toEqual(
      SECRET,
    );
    expect(statusOf(() => psa.copyKey(key, { usage }))).toBe("NOT_SUPPORTED");
    expect(statusOf(() => psa.macSignSetup(key, HMAC))).toBe("NOT_SUPPORTED");
    psa.cryptoFree();
    psa.cryptoInit({ storage });
    for (const call of [psa.exportKey, psa.destroyKey])
      expect(statusOf(() => call(key))).toBe("NOT_SUPPORTED");
  });

  test("finish a pending call on a key that is destroyed, whose id is free at once", async () => {
    const driver = gatedDriver();
    psa.cryptoInit({ storage: memoryStorage(), drivers: [driver] });
    const key = opaque({ id: 1, lifetime: lifetimeAt(LOCATION, 1) });
    const input = MESSAGE.slice();
    const calls = [psa.macComputeAsync(key, HMAC, input), psa.macComputeAsync(key, HMAC, input)];
    const [first, second] = driver.waiting;
    input.fill(0);
    psa.destroyKey(key);
    expect(driver.destroyed).toEqual([SECRET]);
    expect(statusOf(() => psa.getKeyAttributes(key))).toBe("INVALID_HANDLE");
    psa.importKey({ ...RAW, id: 1 }, MESSAGE);
    first.finish();
    expect(await calls[0]).toEqual(nodeHmac(SECRET, MESSAGE));
    expect(second.key.material).toEqual(wrap(SECRET));
    second.finish();
    await calls[1];
    expect(second.key.material).toEqual(new Uint8Array(16));
    expect(psa.exportKey(1)).toEqual(MESSAGE);
  });

  test("that wait make the plain call throw, and keep their key until they are done", async () => {
    const driver = gatedDriver();
    psa.cryptoInit({ drivers: [driver] });
    const key = opaque();
    expect(statusOf(() => psa.macCompute(key, HMAC, MESSAGE))).toBe("TINSEL_ERR_WOULD_BLOCK");
    psa.destroyKey(key);
    const [call] = driver.waiting;
    expect(call.key.material).toEqual(wrap(SECRET));
    call.finish();
    await new Promise(setImmediate);
    expect(call.key.material).toEqual(new Uint8Array(16));
  });

  test("destroy the key that loses a race for an id", async () => {
    const driver = gatedDriver();
    psa.cryptoInit({
      storage: memoryStorage(),
      drivers: [{ ...driver, importKey: async (...args) => driver.importKey(...args) }],
    });
    const attributes = { ...RAW, id: 1, lifetime: lifetimeAt(LOCATION, 1) };
    const racers = [SECRET, MESSAGE].map((data) => rejection(psa.importKeyAsync(attributes, data)));
    expect(await Promise.all(racers)).toEqual(["SUCCESS", "ALREADY_EXISTS"]);
    expect([psa.exportKey(1), driver.destroyed]).toEqual([SECRET, [MESSAGE]]);
  });

  test("get every operation, in order and with one abort", async () => {
    const log = [];
    const answer = (name, result) => async () => log.push(name) && result;
    const context = (name, results) =>
      answer(name, {
        ...Object.fromEntries(
          Object.entries(results).map(([call, result]) => [call, answer(call, result)]),
        ),
        abort: () => log.push("abort"),
      });
    const oneShots = [
      "cipherEncrypt",
      "cipherDecrypt",
      "aeadEncrypt",
      "aeadDecrypt",
      "signHash",
      "asymmetricEncrypt",
      "asymmetricDecrypt",
      "keyAgreement",
    ];
    const driver = {
      ...gatedDriver(),
      ...Object.fromEntries(oneShots.map((name) => [name, answer(name, MARK)])),
      verifyMessage: answer("verifyMessage", true),
      macSetup: context("macSetup", { update: undefined, finish: MARK }),
      cipherSetup: context("cipherSetup", { setIv: undefined, finish: MARK }),
      aeadSetup: context("aeadSetup", { start: undefined, verify: MARK }),
      signHashStart: context("signHashStart", { complete: { ops: 7, result: MARK } }),
      keyDerivation: context("keyDerivation", { output: MARK }),
      pakeSetup: context("pakeSetup", { output: MARK }),
    };
    psa.cryptoInit({ drivers: [driver] });
    const use = (type, algorithm) => [
      opaque({ type, algorithm, usage: SIGNS | CRYPTS | psa.KEY_USAGE_DERIVE }),
      algorithm,
    ];
    const [ctr, gcm] = [use(psa.KEY_TYPE_AES, psa.ALG_CTR), use(psa.KEY_TYPE_AES, psa.ALG_GCM)];
    const [ecdsa, rsa] = [
      use(P256, ECDSA),
      use(psa.KEY_TYPE_RSA_KEY_PAIR, psa.ALG_RSA_PKCS1V15_CRYPT),
    ];
    const results = [
      (await psa.cipherEncryptAsync(...ctr, MARK)).subarray(16),
      await psa.cipherDecryptAsync(...ctr, MARK),
      await psa.aeadEncryptAsync(...gcm, MARK, MARK, MARK),
      await psa.aeadDecryptAsync(...gcm, MARK, MARK, MARK),
      await psa.signMessageAsync(...ecdsa, MARK),
      await psa.asymmetricEncryptAsync(...rsa, MARK),
      await psa.asymmetricDecryptAsync(...rsa, MARK),
      await psa.rawKeyAgreementAsync(...use(P256, psa.ALG_ECDH).reverse(), MARK),
    ];
    await psa.verifyMessageAsync(...ecdsa, MARK, MARK);
    const mac = await psa.macSignSetupAsync(opaque(), HMAC);
    await mac.updateAsync(MARK);
    results.push(await mac.signFinishAsync());
    const cipher = await psa.cipherEncryptSetupAsync(...ctr);
    await cipher.generateIvAsync();
    results.push(await cipher.finishAsync());
    const aead = await psa.aeadDecryptSetupAsync(...gcm);
    aead.setNonce(MARK);
    results.push(
      await aead.verifyAsync(SECRET),
      await (await psa.signHashStartAsync(...ecdsa, MARK)).completeAsync(),
    );
    const [secret, extract] = use(psa.KEY_TYPE_DERIVE, psa.ALG_HKDF_EXTRACT(psa.ALG_SHA_256));
    const derivation = psa.keyDerivationSetup(extract);
    derivation.inputBytes(psa.KEY_DERIVATION_INPUT_SALT, EMPTY);
    derivation.inputKey(psa.KEY_DERIVATION_INPUT_SECRET, secret);
    results.push(await derivation.outputBytesAsync(32));
    const pake = psa.pakeSetup({ algorithm: psa.ALG_JPAKE, primitive: 1, hash: psa.ALG_SHA_256 });
    pake.setPasswordKey(use(psa.KEY_TYPE_PASSWORD, psa.ALG_JPAKE)[0]);
    for (const set of [pake.setUser, pake.setPeer]) set(MESSAGE);
    results.push(await pake.outputAsync(psa.PAKE_STEP_KEY_SHARE));
    for (const operation of [mac, cipher, aead, derivation, pake]) operation.abort();
    expect(results).toEqual(Array(14).fill(MARK));
    expect(log.join(" ")).toBe(
      `${oneShots.join(" ")} verifyMessage macSetup update finish abort cipherSetup setIv finish abort aeadSetup start verify abort signHashStart complete abort keyDerivation output pakeSetup output abort abort`,
    );
  });

  test("take one call of an operation at a time", async () => {
    let aborts = 0;
    const macSetup = () => ({ update: async () => undefined, abort: () => aborts++ });
    psa.cryptoInit({ drivers: [{ ...gatedDriver(), macSetup }] });
    const mac = psa.macSignSetup(opaque(), HMAC);
    const calls = [mac.updateAsync(MARK), mac.updateAsync(MARK)].map(rejection);
    expect(aborts).toBe(0);
    expect([await Promise.all(calls), aborts, mac.active]).toEqual([
      ["SUCCESS", "BAD_STATE"],
      1,
      false,
    ]);
  });

  test("cannot share a location", () => {
    expect(statusOf(() => psa.cryptoInit({ drivers: [gatedDriver(), gatedDriver()] }))).toBe(
      "ALREADY_EXISTS",
    );
    expect(statusOf(() => psa.generateRandom(1))).toBe("BAD_STATE");
  });
});

test("a built-in key can be used but not destroyed", async () => {
  const id = psa.KEY_ID_BUILTIN_MIN;
  const getBuiltinKey = async (wanted) =>
    wanted === id ? { attributes: { ...MAC_KEY, bits: 128 }, material: SECRET } : undefined;
  psa.cryptoInit({ drivers: [{ name: "fuses", getBuiltinKey }] });
  expect(await psa.macComputeAsync(id, HMAC, MESSAGE)).toEqual(nodeHmac(SECRET, MESSAGE));
  expect(statusOf(() => psa.destroyKey(id))).toBe("NOT_PERMITTED");
  expect(await rejection(psa.getKeyAttributesAsync(id + 1))).toBe("INVALID_HANDLE");
});

describe("randomness", () => {
  test("asks a driver until its estimates add up", () => {
    const asked = [512, 8].map((estimateBits) => {
      let times = 0;
      psa.cryptoInit({
        drivers: [
          {
            name: "noise",
            getEntropy: (length) => ++times && { bytes: new Uint8Array(length), estimateBits },
          },
        ],
      });
      psa.cryptoFree();
      return times;
    });
    expect(asked[0]).toBeGreaterThan(0);
    expect(asked[1]).toBe(64 * asked[0]);
  });

  test("fails on a driver that has no entropy", () => {
    const drivers = [{ name: "stuck", getEntropy: () => ({ bytes: MARK, estimateBits: 0 }) }];
    expect(statusOf(() => psa.cryptoInit({ drivers }))).toBe("INSUFFICIENT_ENTROPY");
  });

  test("comes from an external generator, which must give enough", () => {
    psa.cryptoInit({ random: seededRandom(1) });
    psa.cryptoInit({ storage: memoryStorage() });
    expect(
      concat(psa.generateRandom(8), psa.exportKey(psa.generateKey({ ...RAW, bits: 64 }))),
    ).toEqual(seededRandom(1)(16));
    psa.cryptoInit({ random: () => EMPTY });
    expect(statusOf(() => psa.generateKey({ ...RAW, bits: 64 }))).toBe("INSUFFICIENT_ENTROPY");
  });
});
