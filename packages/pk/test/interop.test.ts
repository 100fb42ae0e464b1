// Keys, signatures, ciphertexts and shared secrets go both ways with the `openssl` command.
import { availableEngines, forceEngine, toUtf8 } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { curves } from "@tinsel/ecp";
import { sha1, sha256, sha384, sha512 } from "@tinsel/md";
import * as pk from "@tinsel/pk";
import { seededRandom } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { opensslFor, text } from "./openssl.ts";

const message = toUtf8("attack at dawn");

/** What `work` gives on each engine. One run of OpenSSL then serves them all. */
function perEngine(work) {
  installFfi();
  try {
    return availableEngines().map((engine) => {
      forceEngine(engine);
      return work();
    });
  } finally {
    forceEngine(undefined);
  }
}

/** Makes a key with each side, and checks that the other writes it again byte for byte. */
function exchangeKeys(openssl, algorithm, options) {
  const theirs = text(openssl(`genpkey -algorithm ${algorithm}`));
  const theirPublic = text(openssl("pkey -in @ -pubout", theirs));
  const read = pk.parsePrivateKey(theirs);
  expect(pk.writePrivateKey(read)).toBe(theirs);
  expect(pk.writePublicKey(read.publicKey)).toBe(theirPublic);
  const key = pk.generateKey(options);
  const [ours, ourPublic] = [pk.writePrivateKey(key), pk.writePublicKey(key.publicKey)];
  expect(text(openssl("pkey -in @ -check -pubout", ours))).toBe(`Key is valid\n${ourPublic}`);
  return { theirs, theirPublic, ours, ourPublic };
}

function exchangeSignatures(openssl, { theirs, theirPublic, ours, ourPublic }, algorithm, flags) {
  const signature = openssl(`pkeyutl -sign -rawin -in @ -inkey @${flags}`, message, theirs);
  const made = perEngine(() => {
    const key = pk.parsePublicKey(theirPublic);
    expect(key.verify(algorithm, message, signature)).toBe(true);
    expect(key.verify(algorithm, message.subarray(1), signature)).toBe(false);
    return pk.parsePrivateKey(ours).sign(algorithm, message, { random: seededRandom(1) });
  });
  expect(made).toEqual(made.map(() => made[0]));
  const verdict = openssl(
    `pkeyutl -verify -rawin -in @ -pubin -inkey @ -sigfile @${flags}`,
    message,
    ourPublic,
    made[0],
  );
  expect(text(verdict)).toMatch(/Verified Successfully/);
}

const OPENSSL_NAMES = { secp192r1: "prime192v1", secp256r1: "prime256v1" };

for (const curve of curves()) {
  test(`${curve.name} keys, signatures and secrets`, (context) => {
    const openssl = opensslFor(context);
    const signs = curve.type !== "montgomery";
    const name = OPENSSL_NAMES[curve.name] ?? curve.name;
    const keys = exchangeKeys(openssl, signs ? `EC -pkeyopt ec_paramgen_curve:${name}` : name, {
      curve,
    });
    if (signs)
      exchangeSignatures(openssl, keys, { scheme: "ecdsa", hash: sha384 }, " -digest sha384");
    const shared = openssl("pkeyutl -derive -inkey @ -peerkey @", keys.theirs, keys.ourPublic);
    const { point } = pk.parsePublicKey(keys.theirPublic);
    for (const secret of perEngine(() => pk.parsePrivateKey(keys.ours).agree(point)))
      expect(secret).toEqual(shared);
  });
}

test("Ed25519 keys and signatures", (context) => {
  const openssl = opensslFor(context);
  exchangeSignatures(
    openssl,
    exchangeKeys(openssl, "ed25519", { type: "ed25519" }),
    { scheme: "ed25519" },
    "",
  );
});

test("RSA keys, and signatures and ciphertexts in every padding", (context) => {
  const openssl = opensslFor(context);
  // With 1,025 bits, PSS's encoding is a byte shorter than the modulus.
  const keys = exchangeKeys(openssl, "RSA -pkeyopt rsa_keygen_bits:1025", {
    type: "rsa",
    bits: 1280,
  });
  const pss = "-pkeyopt rsa_padding_mode:pss -pkeyopt rsa_pss_saltlen:";
  for (const [algorithm, flags] of [
    [{ scheme: "rsa-pkcs1", hash: sha1 }, " -digest sha1"],
    [{ scheme: "rsa-pkcs1", hash: sha512 }, " -digest sha512"],
    [{ scheme: "rsa-pss", hash: sha256 }, ` -digest sha256 ${pss}32`],
    [
      { scheme: "rsa-pss", hash: sha384, mgfHash: sha1, saltLength: 0 },
      ` -digest sha384 ${pss}0 -pkeyopt rsa_mgf1_md:sha1`,
    ],
  ]) {
    exchangeSignatures(openssl, keys, algorithm, flags);
  }
  for (const [options, flags] of [
    [{ padding: "pkcs1" }, "pkcs1"],
    [{ padding: "oaep" }, "oaep -pkeyopt rsa_oaep_md:sha256"],
    [
      { padding: "oaep", hash: sha1, label: Uint8Array.of(1, 2) },
      "oaep -pkeyopt rsa_oaep_label:0102",
    ],
  ]) {
    const theirs = openssl(
      `pkeyutl -encrypt -in @ -pubin -inkey @ -pkeyopt rsa_padding_mode:${flags}`,
      message,
      keys.ourPublic,
    );
    const made = perEngine(() => {
      expect(pk.parsePrivateKey(keys.ours).decrypt(theirs, options)).toEqual(message);
      return pk
        .parsePublicKey(keys.theirPublic)
        .encrypt(message, { ...options, random: seededRandom(2) });
    });
    expect(made).toEqual(made.map(() => made[0]));
    expect(
      openssl(
        `pkeyutl -decrypt -in @ -inkey @ -pkeyopt rsa_padding_mode:${flags}`,
        made[0],
        keys.theirs,
      ),
    ).toEqual(message);
  }
});
