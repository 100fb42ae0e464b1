import * as crypto from "node:crypto";
import * as ecdh from "@tinsel/ecdh";
import * as ecdsa from "@tinsel/ecdsa";
import { type Curve, curveByName, generateSecret } from "@tinsel/ecp";
import * as eddsa from "@tinsel/eddsa";
import { sha256 } from "@tinsel/md";
import {
  type Comparison,
  type Entrant,
  engines,
  mbedtlsBenchmark,
  type Operation,
  opensslKeys,
  peer,
  type Target,
} from "../index.ts";

type Action = "sign" | "verify";

const message = new Uint8Array(32).fill(7);

/** A kernel builds its generator's table one row with each use. The rows here show the time after. */
function settled(operation: Operation, engine: string): Operation {
  for (let i = 0; engine === "wasm" && i < 105; i++) operation();
  return operation;
}

const curveNamed = (name: string): Curve => curveByName(name) as Curve;

async function nobleCurves() {
  const { p256, p384, p521 } = await import("@noble/curves/nist.js");
  const { secp256k1 } = await import("@noble/curves/secp256k1.js");
  const { brainpoolP256r1, brainpoolP384r1, brainpoolP512r1 } = await import(
    "@noble/curves/misc.js"
  );
  return {
    "P-256": p256,
    "P-384": p384,
    "P-521": p521,
    secp256k1,
    brainpoolP256r1,
    brainpoolP384r1,
    brainpoolP512r1,
  };
}

type NobleName = keyof Awaited<ReturnType<typeof nobleCurves>>;

/** `node:crypto` signs messages only, so its figure includes one block of hashing. */
function nodeSignatures(
  action: Action,
  hash: string | null,
  generate: () => { publicKey: crypto.KeyObject; privateKey: crypto.KeyObject },
): Entrant {
  return peer("node:crypto", () => {
    const { publicKey, privateKey } = generate();
    const sign = (): Uint8Array => crypto.sign(hash, message, privateKey);
    const signature = sign();
    return action === "sign" ? sign : () => crypto.verify(hash, message, publicKey, signature);
  });
}

/** noble always derives its nonce by RFC 6979, and `openssl speed` draws it at random. */
function ecdsaRow(
  name: NobleName,
  action: Action | "sign (RFC 6979)",
  targets: Target[],
): Comparison {
  const curve = curveNamed(name);
  const options = action === "sign" ? {} : { hash: sha256 };
  const verifies = action === "verify";
  const peers: Entrant[] = [];
  if (action !== "sign") {
    peers.push(
      peer("noble", async () => {
        const noble = (await nobleCurves())[name];
        const secret = generateSecret(curve);
        const publicKey = noble.getPublicKey(secret, false);
        const sign = (): Uint8Array => noble.sign(message, secret, { prehash: false });
        const signature = sign();
        return verifies
          ? () => noble.verify(signature, message, publicKey, { prehash: false })
          : sign;
      }),
    );
  }
  if (name === "P-256") {
    const step = verifies ? "verify" : "sign";
    peers.push(
      nodeSignatures(step, "sha256", () => crypto.generateKeyPairSync("ec", { namedCurve: name })),
      opensslKeys("ecdsap256", step),
      mbedtlsBenchmark("ecdsa", new RegExp(`ECDSA-secp256r1\\s*:\\s*(\\d+) ${step}`)),
    );
  }
  const ours = engines((engine) => {
    const key = ecdsa.signingKey(curve, generateSecret(curve));
    const sign = (): Uint8Array => key.sign(message, options);
    const [verifier, signature] = [ecdsa.verifyingKey(curve, key.publicKey), sign()];
    return settled(verifies ? () => verifier.verify(message, signature) : sign, engine);
  });
  return { name: `${name} ${action}`, entrants: [...ours, ...peers], targets };
}

function ed25519Row(action: Action): Comparison {
  const seed = crypto.randomBytes(32);
  return {
    name: `Ed25519 ${action}`,
    entrants: [
      ...engines((engine) => {
        const key = eddsa.signingKey(seed);
        const signature = key.sign(message);
        const verify = (): boolean => eddsa.verify(key.publicKey, message, signature);
        return settled(action === "sign" ? () => key.sign(message) : verify, engine);
      }),
      peer("noble", async () => {
        const { ed25519 } = await import("@noble/curves/ed25519.js");
        const [publicKey, signature] = [ed25519.getPublicKey(seed), ed25519.sign(message, seed)];
        if (action === "sign") return () => ed25519.sign(message, seed);
        return () => ed25519.verify(signature, message, publicKey);
      }),
      nodeSignatures(action, null, () => crypto.generateKeyPairSync("ed25519")),
      opensslKeys("ed25519", action),
    ],
    targets: [overNoble(1.5)],
  };
}

/** With `fresh`, each operation is one side of an ephemeral exchange: a new key, then agreement. */
function ours(curve: Curve, fresh: boolean): Entrant[] {
  return engines((engine) => {
    const [kept, { publicKey }] = [ecdh.generateKeyPair(curve), ecdh.generateKeyPair(curve)];
    if (!fresh) return () => kept.agree(publicKey);
    return settled(() => {
      const key = ecdh.generateKeyPair(curve);
      const secret = key.agree(publicKey);
      key[Symbol.dispose]();
      return secret;
    }, engine);
  });
}

function x25519Row(fresh: boolean): Comparison {
  const [secret, theirs] = [crypto.randomBytes(32), crypto.randomBytes(32)];
  const generate = () => crypto.generateKeyPairSync("x25519");
  return {
    name: fresh ? "X25519 key generation and agreement" : "X25519 agreement",
    entrants: [
      ...ours(curveNamed("x25519"), fresh),
      peer("libsodium.js", async () => {
        const { default: sodium } = await import("libsodium-wrappers");
        await sodium.ready;
        return () => [
          fresh && sodium.crypto_scalarmult_base(secret),
          sodium.crypto_scalarmult(secret, theirs),
        ];
      }),
      peer("noble", async () => {
        const { x25519 } = await import("@noble/curves/ed25519.js");
        return () => [fresh && x25519.getPublicKey(secret), x25519.getSharedSecret(secret, theirs)];
      }),
      peer("node:crypto", () => {
        const [kept, { publicKey }] = [generate(), generate()];
        return () =>
          crypto.diffieHellman({ privateKey: (fresh ? generate() : kept).privateKey, publicKey });
      }),
      ...(fresh ? [] : [opensslKeys("ecdhx25519", "agree")]),
    ],
    targets: [{ ours: "wasm", peer: "libsodium.js", atLeast: 1 }, ...(fresh ? [] : [NEAR_OPENSSL])],
  };
}

const overNoble = (atLeast: number): Target => ({ ours: "wasm", peer: "noble", atLeast });
const NEAR_OPENSSL: Target = { ours: "ffi", peer: "openssl", atLeast: 0.85 };

export default function suite(): Comparison[] {
  const signAndVerify = (name: NobleName, atLeast: number): Comparison[] => [
    ecdsaRow(name, "sign (RFC 6979)", [overNoble(atLeast)]),
    ecdsaRow(name, "verify", [overNoble(atLeast)]),
  ];
  return [
    ecdsaRow("P-256", "sign", [NEAR_OPENSSL]),
    ecdsaRow("P-256", "sign (RFC 6979)", [overNoble(3), { ours: "ffi", peer: "openssl" }]),
    ecdsaRow("P-256", "verify", [overNoble(3), NEAR_OPENSSL]),
    {
      name: "P-256 agreement",
      entrants: [...ours(curveNamed("P-256"), false), opensslKeys("ecdhp256", "agree")],
      targets: [{ ours: "ffi", peer: "openssl" }],
    },
    x25519Row(false),
    x25519Row(true),
    ed25519Row("sign"),
    ed25519Row("verify"),
    ...(["P-384", "P-521", "secp256k1"] as const).flatMap((name) => signAndVerify(name, 1.5)),
    ...(["brainpoolP256r1", "brainpoolP384r1", "brainpoolP512r1"] as const).flatMap((name) =>
      signAndVerify(name, 1),
    ),
  ];
}
