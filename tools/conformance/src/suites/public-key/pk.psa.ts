// The cases of the pk suite that need PSA.

import { fromHex, type Hash, toUtf8 } from "@tinsel/core";
import { type Curve, curveById, secp192r1 } from "@tinsel/ecp";
import { hashById, sha1, sha256 } from "@tinsel/md";
import * as pk from "@tinsel/pk";
import * as psa from "@tinsel/psa-core";
import { createPrivateKey, writePrivateKey } from "@tinsel/rsa";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import {
  checkAttributes,
  enumeration,
  implied,
  inSessions,
  keyFor,
  policyAt,
  read,
  refused,
  SIGN_AND_VERIFY,
} from "../psa/support/session.ts";

const RSA_BITS = 1024;
const MESSAGE = toUtf8("a message");

/** Some cases need just any key of a size, so that each is generated once. */
const made = new Map<string, pk.LocalPrivateKey>();

function anyKey(curve?: Curve, bits = RSA_BITS): pk.LocalPrivateKey {
  const name = curve?.name ?? String(bits);
  const key = made.get(name) ?? pk.generateKey(curve ? { curve } : { type: "rsa", bits });
  made.set(name, key);
  return key;
}

const keyOfType = (type: number, bits: number): pk.LocalPrivateKey =>
  anyKey(psa.eccGroupFromPsa(psa.KEY_TYPE_ECC_GET_FAMILY(type), bits), bits);

/** A key of the `MBEDTLS_PK_` type in the first argument, or its public half if the second says so. */
function plainKey(c: Case, isRsa = c.raw(0) === "MBEDTLS_PK_RSA"): psa.PkKey {
  const key = anyKey(isRsa ? undefined : secp192r1);
  return c.int(1) ? key : key.publicKey;
}

function opaqueKey(type: number, bits: number, more: psa.NewKeyAttributes): pk.PrivateKey {
  return psa.pkSetupOpaque(psa.importKey({ type, ...more }, keyOfType(type, bits).exportSecret()));
}

function checkSameKey(c: Case, id: psa.KeyId, key: psa.PkKey): void {
  c.equal(psa.exportPublicKey(id), pk.exportPublicKey("publicKey" in key ? key.publicKey : key));
}

function checkSuggested(c: Case, key: psa.PkKey, options?: psa.PkAttributeOptions): void {
  const [usage, toPair, algorithm] = read(c, "iii", 2);
  const attributes = psa.pkGetPsaAttributes(key, usage, options);
  const publicUses = new Map([
    [psa.KEY_USAGE_SIGN_HASH, psa.KEY_USAGE_VERIFY_HASH],
    [psa.KEY_USAGE_SIGN_MESSAGE, psa.KEY_USAGE_VERIFY_MESSAGE],
    [psa.KEY_USAGE_DECRYPT, psa.KEY_USAGE_ENCRYPT],
  ]);
  const deterministic = psa.ALG_IS_ECDSA(algorithm) && c.constant("MBEDTLS_ECDSA_DETERMINISTIC");
  const id = psa.pkImportIntoPsa(key, attributes);
  checkAttributes(c, id, {
    usage:
      implied(usage | (publicUses.get(usage) ?? 0)) | psa.KEY_USAGE_EXPORT | psa.KEY_USAGE_COPY,
    algorithm: deterministic ? psa.ALG_DETERMINISTIC_ECDSA(psa.ALG_ANY_HASH) : algorithm,
    enrollmentAlgorithm: 0,
    lifetime: psa.KEY_LIFETIME_VOLATILE,
  });
  c.equal(psa.KEY_TYPE_IS_KEY_PAIR(attributes.type), toPair === 1, "Whether it is a key pair");
  checkSameKey(c, id, key);
}

/** The same key, moved into PSA for one usage. */
const wrapped = (
  key: pk.LocalPrivateKey,
  usage: number,
  options: psa.PkAttributeOptions,
): pk.PrivateKey =>
  psa.pkSetupOpaque(psa.pkImportIntoPsa(key, psa.pkGetPsaAttributes(key, usage, options)));

function checkSigns(c: Case, key: pk.LocalPrivateKey, pss: boolean, hash: Hash): void {
  const signer = wrapped(key, psa.KEY_USAGE_SIGN_HASH, { rsaPadding: pss ? "v21" : "v15" });
  const scheme = key.publicKey.type === "ec" ? "ecdsa" : pss ? "rsa-pss" : "rsa-pkcs1";
  c.equal(pk.writePublicKey(signer.publicKey), pk.writePublicKey(key.publicKey));
  const signature = signer.sign({ scheme, hash }, MESSAGE) as Uint8Array;
  c.check(key.publicKey.verify({ scheme, hash }, MESSAGE, signature), "The signature verifies");
  if (!pss) refused(c, "NOT_PERMITTED", () => signer.sign({ scheme: "rsa-pss", hash }, MESSAGE));
}

const isV21 = (c: Case, at: number): boolean => c.raw(at) === "MBEDTLS_RSA_PKCS_V21";

export const suite: Suite = {
  constants: {
    ...enumeration("FROM_PUBLIC FROM_PAIR"),
    RSA_KEY_SIZE: RSA_BITS,
    MBEDTLS_TEST_PSA_ECC_ONE_FAMILY: psa.ECC_FAMILY_SECP_R1,
    MBEDTLS_TEST_PSA_ECC_ONE_CURVE_BITS: 192,
    MBEDTLS_TEST_PSA_ECC_ANOTHER_FAMILY: psa.ECC_FAMILY_SECP_K1,
    MBEDTLS_TEST_PSA_ECC_ANOTHER_CURVE_BITS: 256,
  },
  skip: [
    {
      reason: "needs a C context that is empty, or typed as being only for ECDH or only for ECDSA",
      functions: ["pk_get_psa_attributes_fail"],
      when: (c) =>
        /^MBEDTLS_PK_(NONE:|ECKEY_DH:.*(SIGN|VERIFY)|ECDSA:FROM_PAIR:.*DERIVE)/.test(
          c.fields.join(":"),
        ),
    },
  ],
  functions: inSessions({
    pk_psa_utils(c) {
      c.status("MBEDTLS_ERR_PK_BAD_INPUT_DATA", () => psa.pkSetupOpaque(0));
      const [type, bits, kind] = c.int(0)
        ? [psa.KEY_TYPE_RSA_KEY_PAIR, RSA_BITS, "rsa"]
        : [psa.KEY_TYPE_ECC_KEY_PAIR(psa.ECC_FAMILY_SECP_R1), 256, "ec"];
      const key = opaqueKey(type, bits, { usage: psa.KEY_USAGE_SIGN_HASH });
      c.equal(key.publicKey.type, kind);
      c.equal(key.publicKey.bits, bits);
      c.equal(key.decrypt ?? key.agree, undefined, "A use that the policy forbids");
    },
    pk_can_do_ext(c) {
      const [opaque, type, , , , size, algorithm, usage, result] = read(c, "iiiiiiiii");
      const plain = () =>
        c.raw(1) === "MBEDTLS_PK_RSA" ? anyKey(undefined, size) : anyKey(curveById(size));
      const key = opaque ? opaqueKey(type, size, policyAt(c, 2)) : plain();
      c.equal(psa.pkCanDoExt(key, algorithm, usage), result === 1);
    },
    pk_psa_sign: (c) => checkSigns(c, keyOfType(c.int(0), c.int(1)), isV21(c, 2), sha256),
    pk_psa_wrap_sign_ext: (c) =>
      checkSigns(
        c,
        anyKey(undefined, c.int(1)),
        c.raw(2) === "MBEDTLS_PK_RSASSA_PSS",
        hashById(c.int(3)) as Hash,
      ),
    pk_wrap_rsa_decrypt_test_vec(c) {
      const [p, q, n, e] = read(c, "ssss", 2).map((digits) =>
        fromHex(digits.length % 2 ? `0${digits}` : digits),
      );
      const key = pk.importPrivateKey({
        type: "rsa",
        secret: writePrivateKey(createPrivateKey({ p, q, n, e })),
      });
      const opaque = wrapped(key, psa.KEY_USAGE_DECRYPT, {
        rsaPadding: isV21(c, 6) ? "v21" : "v15",
        oaepHash: psa.ALG_SHA_1,
      });
      c.equal(opaque.publicKey.bits, c.int(1));
      const padding = isV21(c, 6) ? "oaep" : "pkcs1";
      const clear = c.status(c.int(8), () => opaque.decrypt?.(c.bytes(0), { padding, hash: sha1 }));
      if (c.int(8) === 0) c.equal(clear, c.bytes(7));
    },
    pk_get_psa_attributes: (c) => checkSuggested(c, plainKey(c)),
    pk_rsa_v21_get_psa_attributes: (c) =>
      checkSuggested(c, plainKey(c, true), { rsaPadding: "v21", oaepHash: c.int(0) }),
    pk_get_psa_attributes_fail: (c) =>
      c.status(c.int(3), () => psa.pkGetPsaAttributes(plainKey(c), c.int(2))),
    pk_get_psa_attributes_opaque(c) {
      const [type, bits, usage, algorithm, wanted, status, toPair, expectedUsage] = read(
        c,
        "iiiiiiii",
      );
      const key = opaqueKey(type, bits, { usage, algorithm, enrollmentAlgorithm: 42 });
      const attributes = c.status(status, () => psa.pkGetPsaAttributes(key, wanted));
      if (!attributes) return;
      const expectedType = toPair ? type : psa.KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR(type);
      c.equal(
        JSON.stringify(attributes),
        JSON.stringify({ type: expectedType, bits, usage: expectedUsage, algorithm }),
      );
      const locked = toPair && !(usage & (psa.KEY_USAGE_COPY | psa.KEY_USAGE_EXPORT));
      const id = c.status(locked ? "MBEDTLS_ERR_PK_TYPE_MISMATCH" : 0, () =>
        psa.pkImportIntoPsa(key, attributes),
      );
      if (id) checkSameKey(c, id, key);
    },
    pk_import_into_psa_lifetime(c) {
      const [opaque, persistent, exportable, toPublic, toPersistent] = read(c, "iiiii");
      const usage = (exportable ? psa.KEY_USAGE_EXPORT : psa.KEY_USAGE_COPY) | SIGN_AND_VERIFY;
      const type = psa.KEY_TYPE_ECC_KEY_PAIR(psa.ECC_FAMILY_SECP_R1);
      const key = opaque
        ? opaqueKey(type, 192, { usage, algorithm: psa.ALG_ECDH, id: persistent })
        : anyKey(secp192r1);
      const attributes = psa.pkGetPsaAttributes(
        key,
        toPublic ? psa.KEY_USAGE_VERIFY_HASH : psa.KEY_USAGE_SIGN_HASH,
      );
      const id = psa.pkImportIntoPsa(key, { ...attributes, id: toPersistent && 2 });
      checkSameKey(c, id, key);
      checkAttributes(
        c,
        id,
        toPersistent ? { lifetime: psa.KEY_LIFETIME_PERSISTENT, id: 2 } : { lifetime: 0 },
      );
    },
    pk_import_into_psa_fail: (c) =>
      c.status(c.int(4), () =>
        psa.pkImportIntoPsa(plainKey(c), { type: c.int(2), bits: c.int(3) }),
      ),
    pk_import_into_psa_opaque(c) {
      const [fromType, fromBits, fromUsage, fromAlgorithm, type, bits, usage, algorithm, status] =
        read(c, "iiiiiiiii");
      const key = opaqueKey(fromType, fromBits, { usage: fromUsage, algorithm: fromAlgorithm });
      const id = c.status(status, () => psa.pkImportIntoPsa(key, { type, bits, usage, algorithm }));
      if (!id) return;
      checkAttributes(c, id, { type, bits: fromBits, usage: implied(usage), algorithm });
      checkSameKey(c, id, key);
    },
    pk_copy_from_psa_fail(c) {
      const dh = psa.generateKey({
        type: psa.KEY_TYPE_DH_KEY_PAIR(psa.DH_FAMILY_RFC7919),
        bits: 2048,
        usage: psa.KEY_USAGE_EXPORT,
      });
      for (const copy of [psa.pkCopyFromPsa, psa.pkCopyPublicFromPsa]) {
        for (const id of [0, dh])
          c.status<unknown>("MBEDTLS_ERR_PK_BAD_INPUT_DATA", () => copy(id));
      }
      const locked = psa.generateKey({
        type: psa.KEY_TYPE_ECC_KEY_PAIR(psa.ECC_FAMILY_SECP_R1),
        bits: 256,
      });
      c.status("MBEDTLS_ERR_PK_TYPE_MISMATCH", () => psa.pkCopyFromPsa(locked));
    },
    pk_copy_from_psa_success(c) {
      const [data, type, algorithm] = read(c, "bii");
      const pair = keyFor(type, data, psa.KEY_USAGE_EXPORT, algorithm);
      const half = keyFor(
        psa.KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR(type),
        psa.exportPublicKey(pair),
        0,
        algorithm,
      );
      const [key, ...publicKeys] = [
        psa.pkCopyFromPsa(pair),
        psa.pkCopyPublicFromPsa(pair),
        psa.pkCopyPublicFromPsa(half),
      ] as const;
      for (const each of [key, ...publicKeys]) checkSameKey(c, half, each);
      psa.cryptoFree();
      c.equal(key.exportSecret(), data, "The copy, after the original is gone,");
    },
    pk_copy_public_from_psa(c) {
      const [open, locked] = [psa.KEY_USAGE_EXPORT, 0].map((usage) =>
        keyFor(c.int(1), c.bytes(0), usage, 0),
      );
      c.status("MBEDTLS_ERR_PK_TYPE_MISMATCH", () => psa.pkCopyFromPsa(locked));
      c.check(
        pk.samePublicKey(psa.pkCopyPublicFromPsa(locked), psa.pkCopyFromPsa(open).publicKey),
        "The keys are the same",
      );
    },
  }),
};
