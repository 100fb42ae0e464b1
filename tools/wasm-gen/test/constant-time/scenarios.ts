// Work on secrets, through the packages' own calling sequences. Lengths and nonces are public.
import { bigintToBytes, bytesToBigint, createPower } from "@tinsel/bignum";
import * as cipher from "@tinsel/cipher";
import { concat, TinselError } from "@tinsel/core";
import * as ecdh from "@tinsel/ecdh";
import * as ecdsa from "@tinsel/ecdsa";
import * as ecp from "@tinsel/ecp";
import { wasmEdwards } from "@tinsel/ecp/internal";
import * as eddsa from "@tinsel/eddsa";
import * as md from "@tinsel/md";
import { mlkem768 } from "@tinsel/mlkem";
import * as rsa from "@tinsel/rsa";
import { shake128 } from "@tinsel/sha3";
import { pkeOn } from "../../../../packages/mlkem/src/pke.ts";
import { seededRandom } from "../../../workspace/src/testing.ts";

const { aes, cbc, cfb, ctr, ofb, xts } = cipher;
const fixed = (length) => seededRandom(99)(length);
const each = (items, work) => concat(...items.map(work));

/** Around a block and a batch, and past where GHASH takes its wide path. */
const LENGTHS = [0, 1, 16, 100, 256, 1000, 3072, 4999];

function* hashing() {
  for (const hash of md.hashes().filter(({ create }) => create().engine === "wasm")) {
    yield [
      `HMAC over ${hash.hashName}`,
      (secret) => () => each(LENGTHS, (length) => md.hmac(hash, secret(32), secret(length))),
    ];
  }
  yield ["SHAKE128", (secret) => () => shake128(secret(200), 400)];
}

/** Seals, opens, and opens a forgery, whose wrong byte is at a secret place. */
function aeadWork(aead, secret, nonce, length) {
  const aad = secret(length % 77);
  const sealed = aead.seal(nonce, secret(length), aad);
  const forged = sealed.slice();
  forged[secret(1)[0] % forged.length] ^= 1;
  try {
    aead.open(nonce, forged, aad);
  } catch (error) {
    if (!(error instanceof TinselError)) throw error;
  }
  return concat(sealed, aead.open(nonce, sealed, aad));
}

function* ciphers() {
  const aead = (make, size, nonce) => (secret) => () =>
    each(LENGTHS, (length) => aeadWork(make(secret(size)), secret, fixed(nonce), length));
  for (const size of [16, 24, 32]) {
    const name = `AES-${8 * size}`;
    yield [`${name}-GCM`, aead((key) => cipher.gcm(aes, key), size, 12)];
    yield [
      `${name} blocks`,
      (secret) => () => {
        const key = aes.key(secret(size));
        return each([16, 160], (n) => concat(key.encrypt(secret(n)), key.decrypt(secret(n))));
      },
    ];
    for (const mode of [cbc, cfb, ofb, ctr, ...(size === 24 ? [] : [xts])]) {
      yield [
        `${name}-${mode.name.toUpperCase()}`,
        (secret) => () => {
          const keyed = mode(aes, secret(mode === xts ? 2 * size : size));
          return each([16, 400], (n) =>
            concat(keyed.encrypt(secret(16), secret(n)), keyed.decrypt(secret(16), secret(n))),
          );
        },
      ];
    }
  }
  yield ["AES-GCM with a hashed nonce", aead((key) => cipher.gcm(aes, key), 16, 20)];
  yield ["AES-CCM", aead((key) => cipher.ccm(aes, key), 16, 12)];
  yield ["AES-CMAC", (secret) => () => cipher.cmac(aes, secret(16), secret(100))];
  yield ["ChaCha20-Poly1305", aead(cipher.chachaPoly, 32, 12)];
  yield ["ChaCha20", (secret) => () => cipher.chacha20(secret(32)).encrypt(fixed(12), secret(999))];
  yield [
    "Poly1305",
    (secret) => () => each(LENGTHS, (n) => cipher.poly1305(secret(32), secret(n))),
  ];
}

function* exponentiation() {
  // The kernel's limbs narrow as the modulus grows.
  for (const size of [33, 128, 256, 1024]) {
    yield [
      `a power modulo ${8 * size} secret bits`,
      (secret) => () => {
        const modulus = secret(size);
        modulus[0] |= 0x80;
        modulus[size - 1] |= 1;
        using power = createPower(modulus);
        return power.pow(secret(size), secret(4));
      },
    ];
  }
  let seed = 0;
  yield [
    "RSA under different keys",
    (secret) => {
      const key = rsa.generateKey({ bits: 1024, random: seededRandom(++seed) });
      const parts = key.exportParts();
      return () => rsa.signPkcs1(rsa.createPrivateKey(parts), md.sha256, secret(32));
    },
  ];
}

/** A private key. The extremes become 1 and the order less 1. */
function scalar(curve, secret) {
  const bytes = secret(curve.secretSize);
  if (curve.type === "montgomery") return bytes;
  if (bytes.every((byte) => byte === 0)) return bytes.fill(1, -1);
  if (bytes.every((byte) => byte === 0xff))
    return bigintToBytes(curve.parameters.n - 1n, bytes.length);
  return ecp.generateSecret(curve, { random: secret });
}

function ellipticWork(curve, secret) {
  const [key, nonce] = [scalar(curve, secret), scalar(curve, secret)];
  const peer = ecp.publicKeyOf(curve, scalar(curve, secret));
  // A nonce is the leftmost bits of a draw.
  const random = (size) =>
    bigintToBytes(bytesToBigint(nonce) << BigInt(-curve.secretBits & 7), size);
  return () => {
    const pair = ecdh.keyPairFrom(curve, key);
    const shared = concat(pair.publicKey, pair.agree(peer));
    if (curve.type === "montgomery") return shared;
    const sum = ecp.multiplyAdd(curve, [key, peer], [nonce, pair.publicKey]);
    return concat(shared, sum, ecdsa.sign(curve, key, secret(32), { random }));
  };
}

function edwardsWork(secret) {
  // Decompression branches on the public key, so each run verifies under the same ones.
  const others = [1, 2, 3, 4].map((seed) => eddsa.signingKey(seededRandom(seed)(32)));
  const message = secret(50);
  const signatures = others.map((key) => key.sign(message));
  return () => {
    const verdicts = others.map((key, i) => eddsa.verify(key.publicKey, message, signatures[i]));
    return concat(verdicts.map(Number), eddsa.sign(secret(32), message));
  };
}

/** A kernel multiplies the generator in one way while its table grows, and in another afterwards. */
function* withAndWithoutTable(name, kernel, prepare) {
  yield [
    `${name}, while the table grows`,
    (secret) => {
      const work = prepare(secret);
      kernel.heap.set(kernel.initialHeap);
      return work;
    },
  ];
  if (!kernel.growTable) return;
  yield [
    `${name}, with the table`,
    (secret) => {
      while (!kernel.growTable());
      return prepare(secret);
    },
  ];
}

function* curves(kernels) {
  for (const curve of ecp.curves()) {
    const kernel = kernels[`ecp/${curve.name}`] ?? kernels[`ecp/curve${curve.name.slice(1)}`];
    yield* withAndWithoutTable(curve.name, kernel, (secret) => ellipticWork(curve, secret));
  }
  yield* withAndWithoutTable("Ed25519", kernels["ecp/curve25519"], edwardsWork);
  // No scheme calls this one, but the kernel has it.
  yield [
    "inversion modulo Ed25519's order",
    (secret) => () => wasmEdwards().scalars.invert(secret(32)),
  ];
}

function* lattices(kernels) {
  const pair = mlkem768.keyPairFrom(fixed(64));
  const encapsulate = (random) => mlkem768.encapsulate(pair.publicKey, { random });
  yield ["ML-KEM encapsulation", (secret) => () => encapsulate(secret).secret];
  yield [
    "ML-KEM decapsulation, of sound and altered ciphertexts",
    (secret) => {
      const { ciphertext } = encapsulate(secret);
      ciphertext[0] ^= secret(1)[0];
      return () => pair.decapsulate(ciphertext);
    },
  ];
  // The matrix is sampled by rejection from a public seed. Only below the API can that stay the same
  // while the private key changes.
  yield [
    "ML-KEM under different private keys",
    (secret) => () => {
      const pke = pkeOn("wasm", kernels["mlkem/ring"]);
      const keys = pke.generate(fixed(32), secret(32));
      return pke.decrypt(keys.secret, pke.encrypt(keys.publicKey, secret(32), secret(32)));
    },
  ];
}

/** Each scenario after its name. `kernels` has the instances, by names such as `"md/sha256"`. */
export function* scenarios(kernels) {
  yield* hashing();
  yield* ciphers();
  yield* exponentiation();
  yield* curves(kernels);
  yield* lattices(kernels);
}
