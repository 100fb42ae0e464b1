// Work that between them calls every function that the driver binds. Each gives the same bytes on any
// engine, and disposes of what it makes.
import { createPower } from "@tinsel/bignum";
import * as cipher from "@tinsel/cipher";
import { concat, fail } from "@tinsel/core";
import * as ecdh from "@tinsel/ecdh";
import * as ecdsa from "@tinsel/ecdsa";
import * as ecp from "@tinsel/ecp";
import * as eddsa from "@tinsel/eddsa";
import * as md from "@tinsel/md";
import * as rsa from "@tinsel/rsa";
import { sha3_256, shake128 } from "@tinsel/sha3";

const { aes } = cipher;
const bytes = (length, step = 7) => new Uint8Array(length).map((_, i) => step * i + 1);
const [key, nonce, iv, text] = [bytes(32), bytes(12), bytes(16), bytes(160)];

/** The Mersenne prime 2^bits - 1. */
const mersenne = (bits) =>
  new Uint8Array((bits + 7) >> 3).fill(0xff).fill(0xff >> (-bits & 7), 0, 1);

/** A fault may make a sound signature fail, but never an unsound one pass. */
function verdicts(verify, signature) {
  const forged = signature.slice();
  forged[40] ^= 1;
  if (!verify(signature)) fail("TINSEL_ERR_BAD_ARGUMENT", "A sound signature was refused.");
  return concat(signature, [Number(verify(forged))]);
}

const hashing = (hash) => () => {
  using context = hash.create().update(text);
  using twin = context.clone();
  return concat(context.digest(), twin.reset().update(key).digest(), hash(text));
};

const sealing = (make) => () => {
  using aead = make();
  const sealed = aead.seal(nonce, text, iv);
  using parts = aead.start("encrypt", nonce, { aadLength: 0, textLength: key.length });
  return concat(sealed, aead.open(nonce, sealed, iv), parts.update(key), parts.finish());
};

const encrypting =
  (make, start = iv) =>
  () => {
    using mode = make();
    return concat(mode.encrypt(start, text), mode.decrypt(start, text));
  };

const agreeing = (curve) => () => {
  using ours = ecdh.keyPairFrom(curve, key);
  using theirs = ecdh.keyPairFrom(curve, bytes(32, 5));
  return ours.agree(theirs.publicKey);
};

export const workloads = {
  MD5: hashing(md.md5),
  "RIPEMD-160": hashing(md.ripemd160),
  "SHA-1": hashing(md.sha1),
  "SHA-256": hashing(md.sha256),
  "SHA-512": hashing(md.sha512),
  "SHA3-256": hashing(sha3_256),
  SHAKE128: () => shake128(text, 100),
  GCM: sealing(() => cipher.gcm(aes, key)),
  CCM: sealing(() => cipher.ccm(aes, key)),
  "ChaCha20-Poly1305": sealing(() => cipher.chachaPoly(key)),
  CBC: encrypting(() => cipher.cbc(aes, key)),
  CTR: encrypting(() => cipher.ctr(aes, key)),
  XTS: encrypting(() => cipher.xts(aes, key)),
  ChaCha20: encrypting(() => cipher.chacha20(key), nonce),
  CMAC: () => cipher.cmac(aes, key, text),
  Poly1305: () => cipher.poly1305(key, text),
  X25519: agreeing(ecp.curve25519),
  "ECDH on P-256": agreeing(ecp.secp256r1),
  "a sum of points"() {
    const point = ecp.publicKeyOf(ecp.secp256r1, key);
    return ecp.multiplyAdd(ecp.secp256r1, [iv, point], [nonce, point]);
  },
  ECDSA() {
    using signer = ecdsa.signingKey(ecp.secp256r1, key);
    const verify = (signature) => ecdsa.verify(ecp.secp256r1, signer.publicKey, key, signature);
    return verdicts(verify, signer.sign(key, { hash: md.sha256 }));
  },
  Ed25519() {
    using signer = eddsa.signingKey(key);
    const verify = (signature) => eddsa.verify(signer.publicKey, text, signature);
    return verdicts(verify, signer.sign(text));
  },
  exponentiation() {
    using power = createPower(mersenne(521));
    return concat(power.pow(key, iv), power.powPublic(key, iv));
  },
  RSA() {
    const e = Uint8Array.of(1, 0, 1);
    using secret = rsa.createPrivateKey({ p: mersenne(607), q: mersenne(521), e });
    return rsa.signPkcs1(secret, md.sha256, key);
  },
};
