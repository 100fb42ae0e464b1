import { createPrivateKey, generateKeyPairSync } from "node:crypto";
import { inspect } from "node:util";
import { bigintToBytes, bytesToBigint } from "@tinsel/bignum";
import {
  concat,
  defaultRandom,
  forceEngine,
  installDriver,
  removeDriver,
  toHex,
} from "@tinsel/core";
import { sha256, sha512 } from "@tinsel/md";
import * as rsa from "@tinsel/rsa";
import { onEveryEngine, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import { beforeAll, expect, test } from "vitest";

const jwk = generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey.export({
  format: "jwk",
});
const NAMES = ["n", "e", "d", "p", "q", "dp", "dq", "qi"];
const parts = Object.fromEntries(
  NAMES.map((name) => [name, new Uint8Array(Buffer.from(jwk[name], "base64url"))]),
);
const digest = sha256("message");
const filled = (length, byte) => new Uint8Array(length).fill(byte);
const flipped = (bytes, at, bit = 1) => bytes.map((byte, i) => (i === at ? byte ^ bit : byte));

/** XORs MGF1 with SHA-256, written apart from the code under test. */
function masked(seed, data) {
  const mask = concat(...[0, 1, 2, 3].map((i) => sha256(concat(seed, [0, 0, 0, i]))));
  return data.map((byte, i) => byte ^ mask[i]);
}

onEveryEngine((engine) => {
  let key: rsa.RsaPrivateKey;
  let publicKey: rsa.RsaPublicKey;
  beforeAll(() => {
    key = rsa.createPrivateKey(parts);
    publicKey = key.publicKey;
  });

  test("the private operation inverts the public one, also on multiples of a prime", () => {
    const [n, p, q] = [parts.n, parts.p, parts.q].map(bytesToBigint);
    expect([key.engine, publicKey.engine]).toEqual([engine, engine]);
    for (const value of [0n, 1n, n - 1n, p, 3n * q, n / 3n]) {
      let power = value;
      for (let i = 0; i < 16; i++) power = (power * power) % n;
      expect(bytesToBigint(key.apply(bigintToBytes((power * value) % n, 128)))).toBe(value);
    }
    expect(thrownBy(() => key.apply(parts.n)).code).toBe("MBEDTLS_ERR_RSA_PRIVATE_FAILED");
    expect(thrownBy(() => key.apply(filled(127, 1))).code).toBe("MBEDTLS_ERR_RSA_BAD_INPUT_DATA");
  });

  test("primes of unequal length work in either order", () => {
    const primes = [(1n << 127n) - 1n, (1n << 521n) - 1n].map((prime) => bigintToBytes(prime));
    for (const [p, q] of [primes, [...primes].reverse()]) {
      const uneven = rsa.createPrivateKey({ p, q, e: parts.e });
      const message = filled(81, 0x55);
      expect(uneven.apply(uneven.publicKey.apply(message))).toEqual(message);
    }
  });

  test("a v1.5 signature has just one form", () => {
    const verify = (signature) => rsa.verifyPkcs1(publicKey, sha256, digest, signature);
    const signature = rsa.signPkcs1(key, sha256, digest);
    const block = publicKey.apply(signature);
    const info = block.subarray(-51);
    const padded = (tail) => concat([0, 1], filled(125 - tail.length, 255), [0], tail);
    expect(verify(key.apply(padded(info)))).toBe(true);
    const forged = [
      ...[0, 1, 2, 40, 75, 76, 77, 90, 127].map((at) => flipped(block, at)),
      padded(concat(info, [0])),
      padded(concat([0x30, 0x81], info.subarray(1))),
      padded(concat([0x30, 0x2f, 0x30, 0x0b], info.subarray(4, 15), info.subarray(17))),
      concat([0, 1], filled(8, 255), [0], info, filled(66, 7)),
    ];
    expect(forged.map((bad) => key.apply(bad)).filter(verify)).toEqual([]);
    expect(
      [
        concat([0], signature),
        concat(signature, [0]),
        signature.subarray(1),
        parts.n,
        filled(0, 0),
      ].filter(verify),
    ).toEqual([]);
  });

  test("each malformed PSS encoding is refused", () => {
    const salt = filled(20, 9);
    const seed = sha256(concat(filled(8, 0), digest, salt));
    const data = concat(filled(74, 0), [1], salt);
    const encode = (db, h = seed, trailer = 0xbc) => {
      const block = concat(masked(h, db), h, [trailer]);
      block[0] &= 0x7f;
      return block;
    };
    const verify = (block, options) =>
      rsa.verifyPss(publicKey, sha256, digest, key.apply(block), options);
    expect([verify(encode(data)), verify(encode(data), { saltLength: 20 })]).toEqual([true, true]);
    const forged = [
      encode(data, seed, 0xbd),
      encode(data, flipped(seed, 31)),
      encode(filled(95, 0)),
      ...[0, 73, 74, 94].map((at) => encode(flipped(data, at))),
      encode(flipped(data, 74, 3)),
    ];
    expect(forged.filter((block) => verify(block))).toEqual([]);
    expect(
      [{ saltLength: 19 }, { saltLength: 0 }, { mgfHash: sha512 }].filter((options) =>
        verify(encode(data), options),
      ),
    ).toEqual([]);
  });

  test("PSS refuses bits above the encoding, whatever the modulus's length", () => {
    for (const bits of [1024, 1025, 1028]) {
      // An operation that passes blocks through shows the encoding itself.
      const size = (bits + 7) >> 3;
      const plain = { bits, size, n: filled(size, 255), apply: (block) => block.slice() };
      const block = rsa.signPss({ publicKey: plain, apply: plain.apply }, sha256, digest);
      expect(rsa.verifyPss(plain, sha256, digest, block)).toBe(true);
      expect(rsa.verifyPss(plain, sha256, digest, flipped(block, 0, 1 << ((bits - 1) & 7)))).toBe(
        false,
      );
    }
  });

  function expectBadPadding(decrypt, blocks) {
    const fallback = filled(16, 0xfb);
    const errors = blocks.map((block) => {
      const ciphertext = publicKey.apply(block);
      expect(decrypt(ciphertext, { fallback })).toEqual(fallback);
      const { code, message } = thrownBy(() => decrypt(ciphertext, {}));
      return `${code} ${message}`;
    });
    expect([...new Set(errors)]).toEqual([
      expect.stringMatching(/^MBEDTLS_ERR_RSA_INVALID_PADDING/),
    ]);
  }

  test("each malformed v1.5 block gives the same error, or the fallback", () => {
    const message = concat([0, 5, 0], filled(13, 5));
    const good = concat([0, 2], filled(109, 7), [0], message);
    const decrypt = (ciphertext, options) => rsa.decryptPkcs1(key, ciphertext, options);
    expect(decrypt(publicKey.apply(good), {})).toEqual(message);
    expect(decrypt(publicKey.apply(good), { fallback: filled(16, 1) })).toEqual(message);
    for (const length of [0, 15, 17, 128, 200]) {
      expect(decrypt(publicKey.apply(good), { fallback: filled(length, 1) })).toEqual(
        filled(length, 1),
      );
    }
    expect(decrypt(publicKey.apply(flipped(good, 10, 7)), {}).length).toBe(117);
    expectBadPadding(decrypt, [
      flipped(good, 0),
      flipped(good, 1, 3),
      flipped(good, 1, 2),
      flipped(good, 2, 7),
      flipped(good, 9, 7),
      concat([0, 2], filled(126, 7)),
    ]);
  });

  test("each malformed OAEP block gives the same error, or the fallback", () => {
    const message = concat([0, 1], filled(14, 5));
    const data = concat(sha256(""), filled(46, 0), [1], message);
    const encode = (db, first = 0) => {
      const body = masked(filled(32, 3), db);
      return concat([first], masked(body, filled(32, 3)), body);
    };
    const decrypt = (ciphertext, options) => rsa.decryptOaep(key, sha256, ciphertext, options);
    expect(decrypt(publicKey.apply(encode(data)), {})).toEqual(message);
    expectBadPadding(decrypt, [
      encode(data, 1),
      ...[0, 31, 32, 77, 78].map((at) => encode(flipped(data, at, 2))),
      encode(concat(sha256(""), filled(63, 0))),
    ]);
  });

  test("messages from empty to the longest fit, and no more", () => {
    for (const [most, encrypt, decrypt] of [
      [117, (m) => rsa.encryptPkcs1(publicKey, m), (c) => rsa.decryptPkcs1(key, c)],
      [62, (m) => rsa.encryptOaep(publicKey, sha256, m), (c) => rsa.decryptOaep(key, sha256, c)],
    ]) {
      for (const length of [0, most])
        expect(decrypt(encrypt(filled(length, 0)))).toEqual(filled(length, 0));
      expect(thrownBy(() => encrypt(filled(most + 1, 0))).message).toMatch(/do not fit/);
    }
    expect(thrownBy(() => rsa.decryptOaep(key, sha512, filled(128, 0))).message).toMatch(
      /do not fit/,
    );
  });

  test("a disposed key is useless, and a live one prints no secret", () => {
    const copy = rsa.createPrivateKey(parts);
    expect(inspect(copy, { depth: 9, maxArrayLength: null }).replace(/\s/g, "")).not.toContain(
      parts.p.subarray(0, 8).join(),
    );
    rsa.signPkcs1(copy, sha256, digest);
    copy[Symbol.dispose]();
    expect(thrownBy(() => rsa.signPkcs1(copy, sha256, digest)).code).toBe("TINSEL_ERR_DISPOSED");
    expect(thrownBy(copy.exportParts).code).toBe("TINSEL_ERR_DISPOSED");
  });

  test("the self-test passes", () => expect(rsa.selfTest).not.toThrow());
});

test("a key is completed from its primes or from its exponents", () => {
  const { n, e, d, p, q, dp, dq, qi } = parts;
  expect(rsa.completeParts({ p, q, e })).toMatchObject({ n, dp, dq, qi });
  const deduced = rsa.createPrivateKey({ n, e, d }).exportParts();
  expect([deduced.p, deduced.q].map(toHex).sort()).toEqual([p, q].map(toHex).sort());
  expect(thrownBy(() => rsa.createPrivateKey({ n, e, p })).message).toMatch(/needs p, q and e/);
  expect(thrownBy(() => rsa.createPrivateKey({ n, e, d: flipped(d, 9) })).message).toMatch(
    /do not belong/,
  );
});

test.each(NAMES)("a key with a damaged %s is refused", (name) => {
  const damaged = { ...parts, [name]: flipped(parts[name], 1) };
  expect(thrownBy(() => rsa.createPrivateKey(damaged)).code).toBe(
    "MBEDTLS_ERR_RSA_KEY_CHECK_FAILED",
  );
});

test("a faulty exponentiation releases no signature", () => {
  const power = (modulus) => {
    const wrong = () => filled(modulus.length, 1);
    return modulus.length === 64 ? { engine: "faulty", pow: wrong, powPublic: wrong } : undefined;
  };
  installDriver({ name: "faulty", power });
  forceEngine("faulty");
  try {
    expect(
      thrownBy(() => rsa.signPkcs1(rsa.createPrivateKey(parts), sha256, digest)).message,
    ).toMatch(/wrong result/);
  } finally {
    forceEngine(undefined);
    removeDriver("faulty");
  }
});

test.each([
  [1024, 3],
  [1030, 65537],
])("a new key of %i bits with exponent %i is one that node:crypto reads", (bits, exponent) => {
  const key = rsa.generateKey({ bits, exponent, random: seededRandom(bits) });
  rsa.checkParts(key.exportParts(), { random: defaultRandom });
  const theirs = createPrivateKey({
    key: Buffer.from(rsa.writePrivateKey(key)),
    format: "der",
    type: "pkcs1",
  });
  expect(key.publicKey.bits).toBe(bits);
  expect(theirs.export({ format: "jwk" }).n).toBe(
    Buffer.from(key.publicKey.n).toString("base64url"),
  );
});

test.each([{ bits: 512 }, { bits: 2047 }, { bits: 8194 }, { exponent: 4 }, { exponent: 1 }])(
  "%o is refused",
  (options) => {
    expect(thrownBy(() => rsa.generateKey(options)).code).toBe("MBEDTLS_ERR_RSA_BAD_INPUT_DATA");
  },
);

test("the async form makes the same key, and lets other work run meanwhile", async () => {
  const options = () => ({ bits: 1024, random: seededRandom(1) });
  const key = rsa.generateKeyAsync(options());
  expect(await Promise.race([key, new Promise((done) => setImmediate(done))])).toBeUndefined();
  expect((await key).publicKey.n).toEqual(rsa.generateKey(options()).publicKey.n);
});

test("OAEP refuses a hash that a look-up did not find", () => {
  const key = rsa.createPrivateKey(parts);
  const block = new Uint8Array(key.publicKey.size);
  for (const use of [
    () => rsa.encryptOaep(key.publicKey, undefined, block),
    () => rsa.decryptOaep(key, undefined, block),
  ]) {
    expect(thrownBy(use).message).toBe("A hash is needed.");
  }
});
