import { type Hash, selfTest, sha1, sha224, sha256, sha384, sha512 } from "@tinsel/md";
import * as sha3 from "@tinsel/sha3";
import type { Case } from "../../case.ts";
import type { Suite, TestFunction } from "../../suite.ts";

const SHA3 = [sha3.sha3_224, sha3.sha3_256, sha3.sha3_384, sha3.sha3_512];

function sha3Where(matches: (hash: Hash) => boolean): Hash {
  const hash = SHA3.find(matches);
  if (!hash) throw new Error("The case names no member of SHA-3.");
  return hash;
}

const family = (c: Case): Hash => sha3Where(({ size }) => c.raw(0) === `MBEDTLS_SHA3_${8 * size}`);

const oneShot =
  (hash: Hash): TestFunction =>
  (c) =>
    c.equal(hash(c.bytes("src_str")), c.bytes("hash"));

function inChunks(hash: Hash, message: Uint8Array, size: number): Uint8Array {
  using context = hash.create();
  for (let at = 0; at < message.length; at += size) context.update(message.subarray(at, at + size));
  return context.digest();
}

export const suite: Suite = {
  functions: {
    mbedtls_sha1: oneShot(sha1),
    sha224: oneShot(sha224),
    mbedtls_sha256: oneShot(sha256),
    sha384: oneShot(sha384),
    mbedtls_sha512: oneShot(sha512),
    sha1_selftest: selfTest,
    sha224_selftest: selfTest,
    sha256_selftest: selfTest,
    sha384_selftest: selfTest,
    sha512_selftest: selfTest,
    sha3_selftest: sha3.selfTest,
    mbedtls_sha3: (c) => c.equal(family(c)(c.bytes("in")), c.bytes("hash")),
    mbedtls_sha3_multi: (c) => c.equal(inChunks(family(c), c.bytes("in"), 256), c.bytes("hash")),
    sha3_streaming(c) {
      const input = c.bytes("input");
      const whole = family(c)(input);
      for (let size = 1; size < input.length; size++)
        c.equal(inChunks(family(c), input, size), whole);
    },
    sha3_reuse(c) {
      const contexts = new Map(SHA3.map((hash) => [hash, hash.create().update("earlier")]));
      for (const turn of [1, 2]) {
        const expected = c.bytes(`hash${turn}`);
        const context = contexts.get(sha3Where(({ size }) => size === expected.length));
        c.equal(
          context
            ?.reset()
            .update(c.bytes(`input${turn}`))
            .digest(),
          expected,
        );
      }
    },
  },
  skip: [
    {
      reason: "passes an out-of-range C enum or flag for the variant, which here is a value",
      functions: ["sha256_invalid_param", "sha512_invalid_param", "sha3_invalid_param"],
    },
  ],
};
