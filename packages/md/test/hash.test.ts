import { createHash, createHmac as referenceHmac } from "node:crypto";
import { inspect } from "node:util";
import { toHex } from "@tinsel/core";
import {
  createHmac,
  hashById,
  hashByName,
  hashes,
  hmac,
  md5,
  ripemd160,
  selfTest,
  sha1,
  sha256,
  sha512,
} from "@tinsel/md";
import { needProgram, onEveryEngine, run, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const noise = seededRandom(1)(70_000);
const reference = (hash, data) =>
  createHash(hash.hashName.toLowerCase()).update(data).digest("hex");

/** A view at any alignment, as often short as longer than a kernel's buffer. */
const view = fc
  .tuple(fc.nat(15), fc.oneof({ arbitrary: fc.nat(600), weight: 6 }, fc.nat(40_000)))
  .map(([offset, length]) => noise.subarray(offset, offset + length));

function pieces(data, cuts) {
  const edges = [
    0,
    ...cuts.map((cut) => cut % (data.length + 1)).sort((a, b) => a - b),
    data.length,
  ];
  return edges.slice(1).map((end, i) => data.subarray(edges[i], end));
}

onEveryEngine((engine) => {
  describe.each(hashes().map((hash) => [hash.hashName, hash]))("%s", (name, hash) => {
    test("runs on the engine", () => {
      const noKernel = engine === "wasm" && (hash === md5 || hash === ripemd160);
      expect(hash.create().engine).toBe(noKernel ? "portable" : engine);
    });

    test("agrees with the openssl command", (context) => {
      const data = noise.subarray(3, 33_003);
      const output = run(needProgram(context, "openssl"), ["dgst", `-${name}`, "-binary"], data);
      expect(toHex(hash(data))).toBe(toHex(output));
    });

    test("pads every length up to two blocks", () => {
      const messages = Array.from({ length: 2 * hash.blockSize + 2 }, (_, n) =>
        noise.subarray(0, n),
      );
      expect(messages.map((data) => toHex(hash(data)))).toEqual(
        messages.map((data) => reference(hash, data)),
      );
    });

    test("agrees with node:crypto however a message is cut, read midway or cloned", () => {
      const property = fc.property(view, fc.array(fc.nat(), { maxLength: 5 }), (data, cuts) => {
        const parts = pieces(data, cuts);
        let context = hash.create().update("forgotten").reset();
        for (const part of parts) {
          context.digest();
          const original = context;
          context = original.clone().update(part);
          original.update("elsewhere")[Symbol.dispose]();
        }
        expect(toHex(context.digest())).toBe(reference(hash, data));
        expect(toHex(hash(parts))).toBe(reference(hash, data));
      });
      fc.assert(property, { seed: hash.id, numRuns: 15 });
    });

    test("HMAC agrees with node:crypto for keys around the block size", () => {
      for (const length of [1, hash.blockSize - 1, hash.blockSize, hash.blockSize + 1, 400]) {
        const key = noise.subarray(5, 5 + length);
        const data = noise.subarray(1000, 1000 + 3 * length);
        const expected = referenceHmac(name.toLowerCase(), key).update(data).digest("hex");
        const context = createHmac(hash, key).update("forgotten");
        context.digest();
        const clone = context.reset().update(data.subarray(0, 2)).clone();
        context[Symbol.dispose]();
        expect(toHex(clone.update(data.subarray(2)).digest())).toBe(expected);
        expect(toHex(hmac(hash, key, data))).toBe(expected);
      }
    });
  });

  test("the output may be the input, the key, or part of a larger buffer", () => {
    const buffer = Buffer.from(noise.subarray(0, 64));
    const expected = reference(sha256, buffer);
    expect(toHex(sha256(buffer, buffer))).toBe(expected);
    expect(toHex(buffer.subarray(32))).toBe(toHex(noise.subarray(32, 64)));
    const tag = referenceHmac("sha512", buffer).update(buffer).digest("hex");
    expect(toHex(hmac(sha512, buffer, buffer, buffer))).toBe(tag);
  });

  test.for(["SHA1", "SHA224", "SHA256", "SHA384", "SHA512"])(
    "HMAC with %s is right at every short length, in bytes and text",
    (name) => {
      const random = seededRandom(7);
      for (let length = 0; length < 530; length++) {
        const key = random(length % 131);
        const parts = [random(length), ["", "text", "t\u00e9xt"][length % 3]];
        const expected = referenceHmac(name, key).update(parts[0]).update(parts[1]).digest("hex");
        expect(toHex(hmac(hashByName(name), key, parts))).toBe(expected);
      }
    },
  );

  test("HMAC calls a caller's own hash, even one that has copied a built-in one's members", () => {
    const own = Object.assign((data, out) => sha1(data, out), sha256, { size: 20 });
    for (const [hash, name] of [
      [own, "sha1"],
      [sha256, "sha256"],
    ]) {
      const expected = referenceHmac(name, "key").update("abc").digest("hex");
      expect(toHex(hmac(hash, "key", "abc"))).toBe(expected);
    }
  });

  test("a refused call leaves nothing behind for the next", () => {
    const context = sha256.create().update("a");
    const keyed = createHmac(sha256, "key").update("abc");
    for (const call of [
      () => sha256(["x", 1]),
      () => context.update(["x", null]),
      () => hmac(sha256, "a long secret", ["x", {}]),
    ]) {
      expect(thrownBy(call).code).toBe("TINSEL_ERR_BAD_ARGUMENT");
    }
    expect(thrownBy(() => keyed.digest(new Uint8Array(31))).message).toMatch(/room for 32/);
    expect(toHex(sha256("abc"))).toBe(reference(sha256, "abc"));
    expect(toHex(context.update("bc").digest())).toBe(reference(sha256, "abc"));
    const tag = referenceHmac("sha256", "key").update("abc").digest("hex");
    expect([hmac(sha256, "key", "abc"), keyed.digest()].map(toHex)).toEqual([tag, tag]);
  });

  test("a disposed context refuses everything", () => {
    for (const context of [
      sha1.create(),
      hashByName("SHA3-256").create(),
      createHmac(sha256, "k"),
    ]) {
      context[Symbol.dispose]();
      context[Symbol.dispose]();
      for (const method of ["update", "digest", "clone", "reset"]) {
        const call = () => (method === "update" ? context.update("x") : context[method]());
        expect(thrownBy(call).code).toBe("TINSEL_ERR_DISPOSED");
      }
    }
  });

  test("the self-test passes", () => expect(selfTest).not.toThrow());
});

test("text is hashed as UTF-8", () => {
  expect(toHex(sha256("Grüße, 世界 🎄"))).toBe(reference(sha256, "Grüße, 世界 🎄"));
});

test("hashes are found by id and by any usual spelling of their name", () => {
  expect(["SHA256", "sha-256", "sha_256"].map(hashByName)).toEqual([sha256, sha256, sha256]);
  expect(hashByName("sha3-256").hashName).toBe("SHA3-256");
  expect(hashById(9)).toBe(sha256);
  expect([hashByName("MD4"), hashByName(undefined), hashById(0)]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(thrownBy(() => hmac(hashByName("MD4"), "k", "m")).message).toMatch(/Expected a hash/);
});

test("a context shows none of its key or state", () => {
  const context = createHmac(sha256, "secret").update("message");
  expect(inspect(context, { depth: 9 })).not.toMatch(/Array|secret/);
  expect(Object.keys(JSON.parse(JSON.stringify(context)))).toEqual(["engine"]);
});
