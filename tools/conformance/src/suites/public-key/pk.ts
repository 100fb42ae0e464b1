import { concat, EMPTY, type Hash, toUtf8 } from "@tinsel/core";
import { curveById } from "@tinsel/ecp";
import { sha1, sha256 } from "@tinsel/md";
import * as pk from "@tinsel/pk";
import { writePrivateKey } from "@tinsel/rsa";
import type { Argument, Case } from "../../case.ts";
import { counted } from "../../checks.ts";
import type { Suite } from "../../suite.ts";
import {
  checkOutput,
  checkVerdict,
  expects,
  firstHash,
  hashAt,
  number,
  rsaPrivate,
  saltLengthAt,
} from "./numbers.ts";

const MESSAGE = toUtf8("sample");

const isRsa = (c: Case, type: Argument): boolean => c.raw(type).includes("RSA");
const isV21 = (c: Case, padding: Argument): boolean => /V21|PSS/.test(c.raw(padding));

/** A new key of the type and the curve or size in the first two arguments. */
const newKey = (c: Case): pk.LocalPrivateKey =>
  pk.generateKey(isRsa(c, 0) ? { type: "rsa", bits: c.int(1) } : { curve: curveById(c.int(1)) });

const rsaKey = (c: Case): pk.LocalPrivateKey =>
  pk.importPrivateKey({ type: "rsa", secret: writePrivateKey(rsaPrivate(c)) });

const rsaPublicKey = (c: Case): pk.PublicKey =>
  pk.importPublicKey({ type: "rsa", n: number(c, "input_N"), e: number(c, "input_E") });

function algorithmOf(
  c: Case,
  type: Argument,
  padding: Argument,
  hash: Hash,
): pk.SignatureAlgorithm {
  if (!isRsa(c, type)) return { scheme: "ecdsa", hash };
  return isV21(c, padding) ? { scheme: "rsa-pss", hash } : { scheme: "rsa-pkcs1", hash };
}

const paddingOf = (c: Case): pk.EncryptOptions => ({
  padding: isV21(c, "padding") ? "oaep" : "pkcs1",
  hash: sha1,
});

async function signAndVerify(
  c: Case,
  key: pk.PrivateKey,
  algorithm: pk.SignatureAlgorithm,
): Promise<void> {
  const signature = await key.sign(algorithm, MESSAGE);
  c.check(key.publicKey.verify(algorithm, MESSAGE, signature), "The signature is good");
  c.check(
    !key.publicKey.verify(algorithm, MESSAGE.subarray(1), signature),
    "It fits no other message",
  );
}

export const suite: Suite = {
  constants: { RSA_KEY_SIZE: 1024 },
  functions: {
    pk_utils(c) {
      const { publicKey } = newKey(c);
      c.equal(publicKey.bits, c.int("bitlen"));
      c.equal(publicKey.n?.length ?? publicKey.curve?.size, c.int("len"));
      c.equal(publicKey.type, c.text("name") === "RSA" ? "rsa" : "ec");
    },
    mbedtls_pk_check_pair: (c) =>
      checkVerdict(
        c,
        "ret",
        pk.samePublicKey(pk.parsePublicKey(c.file(0)), pk.parsePrivateKey(c.file(1)).publicKey),
      ),
    pk_rsa_verify_test_vec(c) {
      const algorithm = {
        scheme: isV21(c, "padding") ? "rsa-pss" : "rsa-pkcs1",
        hash: firstHash(c, "digest"),
      } as const;
      checkVerdict(
        c,
        "expected_result",
        rsaPublicKey(c).verifyHash(algorithm, c.bytes(0), c.bytes("result_str")),
      );
    },
    pk_rsa_verify_ext_test_vec(c) {
      const algorithm = {
        ...algorithmOf(c, "pk_type", "pk_type", hashAt(c, "digest") ?? sha256),
        mgfHash: hashAt(c, "mgf1_hash_id"),
        saltLength: saltLengthAt(c, "salt_len"),
      };
      const signature = concat(c.bytes("result_str"), [0]).subarray(0, c.int("sig_len"));
      checkVerdict(c, "result", rsaPublicKey(c).verifyHash(algorithm, c.bytes(0), signature));
    },
    pk_ec_test_vec(c) {
      const key = pk.importPublicKey({
        type: "ec",
        curve: curveById(c.int("id")),
        point: c.bytes("key"),
      });
      checkVerdict(
        c,
        "ret",
        key.verifyHash({ scheme: "ecdsa", hash: sha256 }, c.bytes("hash"), c.bytes("sig")),
      );
    },
    pk_sign_verify_restart(c) {
      const key = pk.importPrivateKey({
        type: "ec",
        curve: curveById(c.int("grp_id")),
        secret: number(c, "d_str"),
      });
      const algorithm = { scheme: "ecdsa", hash: firstHash(c, "md_alg") } as const;
      const options = { maxOps: c.int("max_ops") };
      // Tasks take the message, which RFC 6979 gives for these digests.
      const message = toUtf8("test");
      c.equal(algorithm.hash(message), c.bytes("hash"));
      const signature = counted(c, key.signTask?.(algorithm, message, options));
      c.equal(signature, c.bytes("sig_check"));
      c.check(
        counted(c, key.publicKey.verifyTask?.(algorithm, message, signature, options)),
        "It verifies",
      );
    },
    pk_sign_verify: (c) =>
      signAndVerify(
        c,
        newKey(c),
        algorithmOf(c, 0, "rsa_padding", hashAt(c, "rsa_md_alg") ?? sha256),
      ),
    pk_sign_ext: (c) =>
      signAndVerify(c, newKey(c), algorithmOf(c, 0, "key_pk_type", firstHash(c, "md_alg"))),
    pk_rsa_encrypt_decrypt_test(c) {
      const ciphertext = rsaPublicKey(c).encrypt?.(c.bytes(0), paddingOf(c));
      c.equal(ciphertext && rsaKey(c).decrypt?.(ciphertext, paddingOf(c)), c.bytes(0));
    },
    pk_rsa_decrypt_test_vec: (c) =>
      checkOutput(c, "ret", "clear", () => rsaKey(c).decrypt?.(c.bytes(0), paddingOf(c)) ?? EMPTY),
    pk_ec_nocrypt(c) {
      const key = pk.generateKey({ type: "ec" });
      c.check(!key.decrypt && !key.publicKey.encrypt, "The key offers no encryption");
    },
    pk_rsa_alt(c) {
      const key = pk.generateKey({ type: "rsa", bits: 1024 });
      return signAndVerify(c, pk.externalKey(key), { scheme: "rsa-pkcs1", hash: sha256 });
    },
  },
  skip: [
    {
      reason: "expects a wrong salt length to pass, as it does in Mbed TLS over PSA",
      functions: ["pk_rsa_verify_ext_test_vec"],
      when: (c) => c.title.includes("wrong salt_len") && c.int("result") === 0,
    },
    {
      reason: "passes null pointers or lengths that overflow",
      functions: [
        "pk_invalid_param",
        "valid_parameters",
        "valid_parameters_pkwrite",
        "pk_rsa_overflow",
      ],
    },
    {
      reason: "passes a pointer to options where none belongs, or the reverse",
      functions: ["pk_rsa_verify_ext_test_vec"],
      when: (c) => expects(c, "result", "MBEDTLS_ERR_PK_BAD_INPUT_DATA"),
    },
    {
      reason: "sets up a context of a type that cannot sign",
      functions: ["pk_sign_verify"],
      when: (c) => c.int("sign_ret") !== 0,
    },
  ],
};
