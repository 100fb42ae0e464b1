import { derInteger, derSequence } from "@tinsel/asn1";
import { bigintToBytes } from "@tinsel/bignum";
import { concat, defaultRandom, runSync } from "@tinsel/core";
import { generateSigningKey, sign, signTask, verify, verifyTask } from "@tinsel/ecdsa";
import { hashById, sha256 } from "@tinsel/md";
import type { Case } from "../../case.ts";
import { counted } from "../../checks.ts";
import type { Suite } from "../../suite.ts";
import { curveOf, drawing, numberOf, pointOf, scalarOf } from "./curve-case.ts";

const signatureOf = (r: bigint, s: bigint): Uint8Array =>
  derSequence(derInteger(bigintToBytes(r)), derInteger(bigintToBytes(s)));

/** Copies with one byte changed: the tag, one of r and one of s. */
function spoilt(signature: Uint8Array): Uint8Array[] {
  return [0, 10, signature.length - 1].map((at) =>
    signature.map((byte, i) => byte + Number(i === at)),
  );
}

function roundTrip(c: Case, digest: Uint8Array): void {
  const key = generateSigningKey(curveOf(c));
  const signature = key.sign(digest, c.name.includes("write") ? { hash: sha256 } : {});
  c.equal(verify(key.curve, key.publicKey, digest, signature), true);
  for (const wrong of [signature.subarray(0, -1), concat(signature, [42]), ...spoilt(signature)]) {
    c.equal(verify(key.curve, key.publicKey, digest, wrong), false, "A spoilt signature's verdict");
  }
}

export const suite: Suite = {
  functions: {
    ecdsa_prim_zero: (c) => roundTrip(c, new Uint8Array(64)),
    ecdsa_prim_random: (c) => roundTrip(c, defaultRandom(64)),
    ecdsa_write_read_zero: (c) => roundTrip(c, new Uint8Array(32)),
    ecdsa_write_read_random: (c) => roundTrip(c, defaultRandom(32)),
    ecdsa_prim_test_vectors(c) {
      const [curve, digest] = [curveOf(c), c.bytes("hash")];
      const random = drawing(curve, numberOf(c, "rnd_buf"));
      const signature = c.status(c.int("result"), () =>
        sign(curve, scalarOf(c, curve, "d_str"), digest, { random }),
      );
      if (!signature) return;
      const [r, s, { n }] = [numberOf(c, "r_str"), numberOf(c, "s_str"), curve.parameters];
      const publicKey = pointOf(c, curve, "xQ_str", "yQ_str");
      c.equal(signature, signatureOf(r, s));
      c.equal(verify(curve, publicKey, digest, signature), true);
      c.equal(verify(curve, curve.generator, digest, signature), false, "Another key's verdict");
      for (const [badR, badS] of [
        [r - 1n, s + 1n],
        [0n, 0n],
        [n, n],
        [r + n, s + n],
      ]) {
        for (const wrong of [signatureOf(badR, s), signatureOf(r, badS), signatureOf(badR, badS)]) {
          c.equal(verify(curve, publicKey, digest, wrong), false, "A wrong signature's verdict");
        }
      }
    },
    ecdsa_det_test_vectors(c) {
      const [curve, hash] = [curveOf(c), hashById(c.int("md_alg"))];
      const signature = sign(curve, scalarOf(c, curve, "d_str"), c.bytes("hash"), { hash });
      c.equal(signature, signatureOf(numberOf(c, "r_str"), numberOf(c, "s_str")));
    },
    ecdsa_verify(c) {
      const [curve, expected] = [curveOf(c), c.int("expected")];
      const signature = signatureOf(numberOf(c, "r"), numberOf(c, "s"));
      const check = (): boolean =>
        verify(curve, pointOf(c, curve, "x", "y"), c.bytes("content"), signature);
      if (expected === c.constant("MBEDTLS_ERR_ECP_INVALID_KEY")) c.status(expected, check);
      else c.equal(check(), expected === 0);
    },
    ecdsa_read_restart(c) {
      const task = (signature: Uint8Array) =>
        verifyTask(curveOf(c), c.bytes("pk"), c.bytes("hash"), signature, {
          maxOps: c.int("max_ops"),
        });
      c.equal(counted(c, task(c.bytes("sig"))), true);
      for (const wrong of spoilt(c.bytes("sig"))) c.equal(runSync(task(wrong)), false);
    },
    ecdsa_write_restart(c) {
      const curve = curveOf(c);
      const options = { hash: hashById(c.int("md_alg")), maxOps: c.int("max_ops") };
      const task = signTask(curve, scalarOf(c, curve, "d_str"), c.bytes("hash"), options);
      c.equal(counted(c, task), c.bytes("sig_check"));
    },
  },
};
