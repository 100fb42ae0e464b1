import { bigintToBytes, createModulus } from "@tinsel/bignum";
import * as ecp from "@tinsel/ecp";
import type { Case } from "../../case.ts";
import { counted } from "../../checks.ts";
import type { Suite } from "../../suite.ts";
import { curveOf, lacksCurve, numberOf, pointOf, scalarOf } from "./curve-case.ts";

const FORMATS = ["uncompressed", "compressed"] as const;

function checkLookUp(c: Case, curve: ecp.Curve, name: string): void {
  c.equal(ecp.curveByTlsId(c.int("tls_id")), curve, "The curve of the TLS id");
  c.equal(ecp.curveByName(name), curve, "The curve of the name");
  c.check(ecp.curves().includes(curve), "the curve is listed");
}

function generate(c: Case): void {
  const curve = curveOf(c);
  const secret = ecp.generateSecret(curve);
  ecp.checkSecret(curve, secret);
  ecp.checkPublicKey(curve, ecp.publicKeyOf(curve, secret));
}

function exportKey(c: Case): void {
  c.equal(ecp.readSecret(curveOf(c), c.bytes("in_key")), c.bytes("in_key"));
}

/** Checks both public keys, and the secret that each side reaches. */
function exchange(c: Case, secrets: string[], publicKeys: Uint8Array[], shared: Uint8Array): void {
  const curve = curveOf(c);
  for (const [i, name] of secrets.entries()) {
    const secret = scalarOf(c, curve, name);
    c.equal(ecp.multiply(curve, secret), publicKeys[i], "The public key");
    c.equal(
      ecp.multiply(curve, secret, curve.generator),
      publicKeys[i],
      "The generator's multiple",
    );
    c.equal(ecp.multiply(curve, secret, publicKeys[1 - i]), shared, "The shared point");
  }
}

/** Is it a point that C's numbers can hold, but that has no encoding as bytes? */
function hasNoEncoding(c: Case, x: string, z: string): boolean {
  return numberOf(c, z) !== 1n || numberOf(c, x) >> BigInt(curveOf(c).bits) !== 0n;
}

export const suite: Suite = {
  functions: {
    ecp_selftest: ecp.selfTest,
    ecp_invalid_param(c) {
      const curve = ecp.secp256r1;
      for (const write of [ecp.writePoint, ecp.writeTlsPoint]) {
        c.status("MBEDTLS_ERR_ECP_BAD_INPUT_DATA", () =>
          write(curve, curve.generator, "42" as ecp.PointFormat),
        );
      }
    },
    mbedtls_ecp_curve_info(c) {
      checkLookUp(c, curveOf(c), c.text("name"));
      c.equal(curveOf(c).bits, c.int("size"));
    },
    mbedtls_ecp_group_metadata(c) {
      const curve = curveOf(c);
      const names = { p: "P", a: "A", b: "B", gx: "G_x", gy: "G_y", n: "N" } as const;
      for (const [key, name] of Object.entries(names)) {
        if (c.text(name))
          c.equal(curve.parameters[key as keyof typeof names], numberOf(c, name), name);
      }
      // Mbed TLS's table rounds Curve25519's 255 bits up.
      c.equal(
        curve.type === "montgomery" ? 8 * curve.size : curve.bits,
        c.int("bit_size"),
        "The size",
      );
      c.check(c.raw("crv_type").endsWith(curve.type.toUpperCase()), "the type is right");
      checkLookUp(c, curve, curve.name);
      c.equal(ecp.writeTlsGroup(curve), Uint8Array.of(3, 0, c.int("tls_id")));
      c.equal(ecp.readTlsGroup(ecp.writeTlsGroup(curve))[0], curve);
    },
    ecp_check_order: (c) => c.equal(curveOf(c).parameters.n, numberOf(c, 1)),
    // The reduction is the portable engine's. The kernels take no input of double length.
    ecp_fast_mod(c) {
      const { parameters, size } = curveOf(c);
      const { fromBytes, toBytes } = createModulus(bigintToBytes(parameters.p));
      const number = numberOf(c, "N_str");
      c.equal(
        toBytes(fromBytes(bigintToBytes(number))),
        bigintToBytes(number % parameters.p, size),
      );
    },

    ecp_check_pub(c) {
      const curve = curveOf(c);
      c.status(c.int("ret"), () => ecp.checkPublicKey(curve, pointOf(c, curve, "x_hex", "y_hex")));
    },
    mbedtls_ecp_check_privkey(c) {
      c.status(c.int("ret"), () => ecp.checkSecret(curveOf(c), scalarOf(c, curveOf(c), "key_hex")));
    },
    mbedtls_ecp_check_pub_priv(c) {
      const [curve, other] = [curveOf(c, "id"), curveOf(c, "id_pub")];
      c.status(c.int("ret"), () => {
        for (const point of [
          pointOf(c, other, "Qx_pub", "Qy_pub"),
          pointOf(c, curve, "Qx", "Qy"),
        ]) {
          ecp.checkKeyPair(curve, scalarOf(c, curve, "d"), point);
        }
      });
    },
    ecp_calc_public(c) {
      const curve = curveOf(c);
      const secret = scalarOf(c, curve, "private_data");
      c.status(c.int("expected_ret"), () => {
        ecp.checkSecret(curve, secret);
        c.equal(ecp.publicKeyOf(curve, secret), c.bytes("expected_public"));
        ecp.checkKeyPair(curve, secret, c.bytes("expected_public"));
      });
    },
    mbedtls_ecp_gen_keypair: generate,
    mbedtls_ecp_gen_key: generate,
    mbedtls_ecp_read_key(c) {
      const [curve, key] = [curveOf(c), c.bytes("in_key")];
      const secret = c.status(c.int("expected"), () => ecp.readSecret(curve, key));
      if (!secret) return;
      ecp.checkSecret(curve, secret);
      if (c.int("canonical")) c.equal(secret.subarray(-key.length), key);
    },
    ecp_write_key: exportKey,
    ecp_write_key_ext: exportKey,
    ecp_set_public_key_group_check: (c) => c.equal(lacksCurve(c), c.int("expected_ret") !== 0),
    ecp_set_public_key_good: (c) => c.equal(ecp.checkPublicKey(curveOf(c), c.bytes(1)), c.bytes(1)),
    ecp_set_zero(c) {
      c.equal(ecp.isInfinity(ecp.readPoint(curveOf(c), c.bytes("P_bin"))), false);
      c.equal(ecp.isInfinity(ecp.readPoint(curveOf(c), new Uint8Array(1))), true);
    },

    ecp_test_vect(c) {
      const [a, b, z] = [..."ABZ"].map((n) => pointOf(c, curveOf(c), `x${n}_str`, `y${n}_str`));
      exchange(c, ["dA_str", "dB_str"], [a, b], z);
    },
    ecp_test_vec_x(c) {
      const [a, b, z] = [..."ABS"].map((n) => pointOf(c, curveOf(c), `x${n}_hex`));
      exchange(c, ["dA_hex", "dB_hex"], [a, b], z);
    },
    ecp_test_mul(c) {
      const curve = curveOf(c);
      const product = c.status(c.int("expected_ret"), () =>
        ecp.multiply(curve, scalarOf(c, curve, "n_hex"), pointOf(c, curve, "Px_hex", "Py_hex")),
      );
      if (product) c.equal(product, pointOf(c, curve, "nPx_hex", "nPy_hex"));
    },
    ecp_muladd(c) {
      const [first, second] = [1, 2].map(
        (i) => [c.bytes(`u${i}_bin`), c.bytes(`P${i}_bin`)] as const,
      );
      c.equal(ecp.multiplyAdd(curveOf(c), first, second), c.bytes("expected_result"));
    },
    ecp_test_vect_restart(c) {
      const curve = curveOf(c);
      let point: Uint8Array | undefined;
      for (const [scalar, result] of [
        ["dA_str", "A"],
        ["dB_str", "Z"],
      ]) {
        const options = { maxOps: c.int("max_ops") };
        const task = ecp.multiplyTask(curve, scalarOf(c, curve, scalar), point, options);
        point = counted(c, task, "min_restarts", "max_restarts");
        c.equal(point, pointOf(c, curve, `x${result}_str`, `y${result}_str`));
      }
    },
    ecp_muladd_restart(c) {
      const curve = curveOf(c);
      const task = ecp.multiplyAddTask(
        curve,
        [scalarOf(c, curve, "u1_str"), curve.generator],
        [scalarOf(c, curve, "u2_str"), pointOf(c, curve, "xQ_str", "yQ_str")],
        { maxOps: c.int("max_ops") },
      );
      c.equal(
        counted(c, task, "min_restarts", "max_restarts"),
        pointOf(c, curve, "xR_str", "yR_str"),
      );
    },

    ecp_write_binary(c) {
      const point = pointOf(c, curveOf(c), "x", "y", "z");
      c.equal(ecp.writePoint(curveOf(c), point, FORMATS[c.int("format")]), c.bytes("out"));
    },
    ecp_read_binary(c) {
      const curve = curveOf(c);
      const point = c.status(c.int("ret"), () => ecp.readPoint(curve, c.bytes("buf")));
      if (!point) return;
      c.equal(point, pointOf(c, curve, "x", "y", "z"));
      c.equal(ecp.readPoint(curve, ecp.writePoint(curve, point, "compressed")), point);
    },
    mbedtls_ecp_tls_read_point(c) {
      const read = c.status(c.int("ret"), () => ecp.readTlsPoint(curveOf(c), c.bytes("buf")));
      if (!read) return;
      c.equal(read[0], pointOf(c, curveOf(c), "x", "y", "z"));
      c.equal(read[1].length, 0, "What is left");
    },
    ecp_tls_write_read_point(c) {
      const curve = curveOf(c);
      for (const point of [curve.generator, new Uint8Array(1)]) {
        for (const format of FORMATS) {
          const [read, rest] = ecp.readTlsPoint(curve, ecp.writeTlsPoint(curve, point, format));
          c.equal(read, point);
          c.equal(rest.length, 0, "What is left");
        }
      }
    },
    mbedtls_ecp_tls_read_group(c) {
      const read = c.status(c.int("result"), () => ecp.readTlsGroup(c.bytes("buf")));
      if (!read) return;
      c.equal(read[0].bits, c.int("bits"));
      c.equal(read[1], c.bytes("buf").subarray(c.int("record_len")), "What is left");
    },
    ecp_tls_write_read_group: (c) =>
      c.equal(ecp.readTlsGroup(ecp.writeTlsGroup(curveOf(c)))[0], curveOf(c)),
  },
  skip: [
    {
      reason: "passes too small an output buffer",
      functions: ["ecp_write_binary", "ecp_write_key_ext"],
      when: (c) =>
        c.raw(c.name === "ecp_write_binary" ? "ret" : "expected_ret").endsWith("TOO_SMALL"),
    },
    {
      reason: "pads or cuts a key to the size of an output buffer",
      functions: ["ecp_write_key"],
      when: (c) => c.int("exported_size") !== curveOf(c).secretSize,
    },
    {
      reason: "passes a key structure without a group or a key",
      functions: ["mbedtls_ecp_check_pub_priv", "mbedtls_ecp_read_key", "ecp_write_key_ext"],
      when: (c) => lacksCurve(c) || (c.name === "ecp_write_key_ext" && !c.text("in_key")),
    },
    {
      reason: "copies the fields of a key structure",
      functions: ["ecp_export", "ecp_set_public_key_after_private"],
    },
    {
      reason: "passes coordinates that no encoding of a point can hold",
      functions: ["ecp_check_pub", "ecp_test_mul"],
      when: (c) =>
        c.name === "ecp_check_pub"
          ? hasNoEncoding(c, "x_hex", "z_hex")
          : hasNoEncoding(c, "Px_hex", "Pz_hex"),
    },
    {
      reason: "fails the generator for blinding, which constant-time multiplication does not take",
      functions: ["ecp_test_mul_rng"],
    },
  ],
};
