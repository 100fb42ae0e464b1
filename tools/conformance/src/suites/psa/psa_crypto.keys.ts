import { derInteger, derSequence } from "@tinsel/asn1";
import { bigintToBytes } from "@tinsel/bignum";
import { EMPTY } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import { readPublicKey } from "@tinsel/rsa";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { deriveFromKey, exercise, integerOf } from "./support/exercise.ts";
import {
  BOTH_WAYS,
  checkAttributes,
  checkDestroy,
  enumeration,
  implied,
  inSessions,
  keyFor,
  looseStatus,
  policyAt,
  read,
  restart,
  SIGN_AND_VERIFY,
  smallBuffers,
  structs,
} from "./support/session.ts";

/** A key of the right shape and size, whose numbers mean nothing. */
function madeUpRsaKey(bits: number, pair: boolean): Uint8Array {
  const odd = (size: number): Uint8Array =>
    derInteger(bigintToBytes((1n << BigInt(size - 1)) + 1n));
  const publicPart = [odd(bits), derInteger(65537)];
  const halves = Array.from({ length: 5 }, () => odd(bits >> 1));
  return pair
    ? derSequence(derInteger(0), ...publicPart, odd(bits), ...halves)
    : derSequence(...publicPart);
}

function generateCustom(c: Case): void {
  const [type, bits, usage, algorithm, flags, data, status] = read(c, "iiiiibi");
  const key = c.status(status, () =>
    psa.generateKeyCustom({ type, bits, usage, algorithm }, { flags }, data),
  );
  if (!key) return;
  checkAttributes(c, key, { type, bits });
  if (type === psa.KEY_TYPE_RSA_KEY_PAIR) {
    c.equal(
      integerOf(readPublicKey(psa.exportPublicKey(key)).e),
      integerOf(data) || 65537,
      "The exponent",
    );
  }
  exercise(c, key);
}

export const suite: Suite = {
  constants: {
    ...enumeration("IMPORT_KEY GENERATE_KEY DERIVE_KEY"),
    TEST_DRIVER_LOCATION: 0x7fffff,
  },
  skip: [
    smallBuffers("import_export", "import_export_public_key"),
    structs("key_attributes_init", "key_production_parameters_init", "psa_can_do_hash"),
    {
      reason: "depends on PSA_WANT_ALG_HKDF",
      functions: ["persistent_key_load_key_from_storage"],
      when: (c) => c.raw(5) === "DERIVE_KEY" && !c.constant("PSA_WANT_ALG_HKDF"),
    },
    { reason: "tests a helper of the C tests", functions: ["parse_binary_string_test"] },
  ],
  functions: inSessions({
    static_checks: (c) => c.check(psa.MAC_MAX_SIZE <= 64, "Every truncation of a MAC has a number"),
    import_with_policy(c) {
      const [type, usage, algorithm, status] = read(c, "iiii");
      const key = c.status(status, () => keyFor(type, new Uint8Array(16), usage, algorithm));
      if (!key) return;
      checkAttributes(c, key, { type, usage: implied(usage), algorithm, slotNumber: undefined });
      checkDestroy(c, key);
    },
    import_with_data(c) {
      const [data, type, bits, status] = read(c, "biii");
      const attempt = () => psa.importKey({ type, bits }, data);
      const key =
        c.raw(3) === "PSA_ERROR_INVALID_ARGUMENT"
          ? looseStatus(c, status, attempt)
          : c.status(status, attempt);
      if (!key) return;
      checkAttributes(c, key, bits ? { type, bits } : { type });
      checkDestroy(c, key);
    },
    import_large_key(c) {
      const [type, size, status] = read(c, "iii");
      const data = new Uint8Array(size).fill(0x4b);
      const key = c.status(status, () => keyFor(type, data, psa.KEY_USAGE_EXPORT, 0));
      if (!key) return;
      checkAttributes(c, key, { type, bits: 8 * size });
      c.equal(psa.exportKey(key), data);
    },
    import_rsa_made_up(c) {
      const [bits, pair, status] = read(c, "iii");
      const type = pair ? psa.KEY_TYPE_RSA_KEY_PAIR : psa.KEY_TYPE_RSA_PUBLIC_KEY;
      c.status(status, () => psa.importKey({ type }, madeUpRsaKey(bits, pair !== 0)));
    },
    import_export(c) {
      const [data, type, usage, algorithm, lifetime, bits, , status, canonical] = read(
        c,
        "biiiiiiii",
      );
      const key = psa.importKey({ type, usage, algorithm, lifetime }, data);
      checkAttributes(c, key, { type, bits });
      const exported = c.status(status, () => psa.exportKey(key));
      if (exported) exercise(c, key, 0);
      if (exported && canonical) c.equal(exported, data);
      checkDestroy(c, key);
    },
    import_export_public_key(c) {
      const [data, type, algorithm, lifetime, , status, expected] = read(c, "biiiiib");
      const key = psa.importKey({ type, usage: psa.KEY_USAGE_EXPORT, algorithm, lifetime }, data);
      const exported = c.status(status, () => psa.exportPublicKey(key));
      if (!exported) return;
      c.equal(exported, expected);
      const most = psa.EXPORT_PUBLIC_KEY_OUTPUT_SIZE(type, psa.getKeyAttributes(key).bits);
      c.check(
        exported.length <= most && most <= psa.EXPORT_PUBLIC_KEY_MAX_SIZE,
        "The size macros hold",
      );
    },
    import_and_exercise_key(c) {
      const [data, type, bits, algorithm] = read(c, "biii");
      const usage = psa.KEY_TYPE_IS_PUBLIC_KEY(type)
        ? psa.KEY_USAGE_VERIFY_HASH | psa.KEY_USAGE_ENCRYPT
        : SIGN_AND_VERIFY | BOTH_WAYS | psa.KEY_USAGE_DERIVE;
      const key = keyFor(type, data, usage, algorithm);
      checkAttributes(c, key, { type, bits });
      exercise(c, key);
      checkDestroy(c, key);
    },
    copy_success(c) {
      const [usage, algorithm, enrollmentAlgorithm, lifetime, type, data, same] = read(
        c,
        "iiiiibi",
      );
      const source = psa.importKey({ type, usage, algorithm, enrollmentAlgorithm, lifetime }, data);
      const original = psa.getKeyAttributes(source);
      const base = same ? original : undefined;
      const given = (at: number, otherwise = 0): number =>
        c.int(at) === -1 ? otherwise : c.int(at);
      const copy = psa.copyKey(source, {
        ...base,
        usage: given(7, base?.usage),
        algorithm: given(8, base?.algorithm),
        enrollmentAlgorithm: given(9, base?.enrollmentAlgorithm),
        lifetime: c.int(10),
      });
      psa.destroyKey(source);
      checkAttributes(c, copy, { type, bits: original.bits, ...policyAt(c, 11) });
      if (c.int(11) & psa.KEY_USAGE_EXPORT) c.equal(psa.exportKey(copy), data);
      exercise(c, copy);
      exercise(c, copy, c.int(13));
    },
    copy_fail(c) {
      const source = psa.importKey(
        { ...policyAt(c, 0), lifetime: c.int(3), type: c.int(4) },
        c.bytes(5),
      );
      const [type, bits, , , , id, lifetime, status] = read(c, "iiiiiiii", 6);
      c.status(status, () => psa.copyKey(source, { type, bits, ...policyAt(c, 8), id, lifetime }));
    },
    generate_key(c) {
      const [type, bits, usage, algorithm, status] = read(c, "iiiii");
      const key = c.status(status, () => psa.generateKey({ type, bits, usage, algorithm }));
      if (!key) return;
      checkAttributes(c, key, { type, bits });
      exercise(c, key);
    },
    generate_key_custom: generateCustom,
    generate_key_ext: generateCustom,
    generate_random(c) {
      const runs = Array.from({ length: 10 }, () => psa.generateRandom(c.int(0)));
      c.equal(runs[0].length, c.int(0), "The length");
      c.check(
        runs[0].every((_, at) => runs.some((run) => run[at] !== 0)),
        "Every byte is filled",
      );
    },
    persistent_key_load_key_from_storage(c, storage) {
      const [data, type, bits, usage, algorithm, method] = read(c, "biiiii");
      const attributes = { id: 1, type, bits, usage, algorithm };
      const derive = () =>
        deriveFromKey(psa.ALG_HKDF(psa.ALG_SHA_256), data, EMPTY, EMPTY).outputKey(attributes);
      const key = [
        () => psa.importKey(attributes, data),
        () => psa.generateKey(attributes),
        derive,
      ][method]();
      const exported = usage & psa.KEY_USAGE_EXPORT ? psa.exportKey(key) : undefined;
      if (exported && method === 0) c.equal(exported, data);
      restart(storage);
      checkAttributes(c, key, {
        ...attributes,
        usage: implied(usage),
        lifetime: psa.KEY_LIFETIME_PERSISTENT,
      });
      if (exported) c.equal(psa.exportKey(key), exported);
      exercise(c, key);
    },
    ecc_conversion_functions(c) {
      const [id, family, bits] = read(c, "iii");
      const curve = psa.eccGroupFromPsa(family, bits);
      c.equal(curve?.id ?? c.constant("MBEDTLS_ECP_DP_NONE"), id, "The curve");
      if (curve)
        c.equal(JSON.stringify(psa.eccGroupToPsa(curve)), JSON.stringify({ family, bits }));
    },
    ecc_conversion_functions_fail(c) {
      const edwards = psa.ECC_FAMILY_TWISTED_EDWARDS;
      for (const [family, bits] of [
        [0, 192],
        [psa.ECC_FAMILY_SECP_R1, 512],
        [edwards, 255],
        [edwards, 448],
      ]) {
        c.equal(psa.eccGroupFromPsa(family, bits), undefined);
      }
    },
  }),
};
