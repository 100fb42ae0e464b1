import { copyBytes, fail, wipe } from "@tinsel/core";
import { checkPublicKey, signingKey, verify } from "@tinsel/eddsa";
import { mismatch } from "../errors.ts";
import type { LocalPrivateKey, PublicKey } from "../types.ts";

/** Checks a point, and puts it behind the common interface. */
export function ed25519PublicKey(encoded: Uint8Array): PublicKey {
  const point = checkPublicKey(encoded);
  return {
    type: "ed25519",
    bits: 255,
    point,
    verify: ({ scheme }, message, signature) =>
      scheme === "ed25519" && verify(point, message, signature),
    verifyHash: () => false,
  };
}

/** Copies a seed, and puts it behind the common interface. */
export function ed25519PrivateKey(secret: Uint8Array): LocalPrivateKey {
  const key = signingKey(secret);
  let seed: Uint8Array | undefined = copyBytes(secret);
  return {
    publicKey: ed25519PublicKey(key.publicKey),
    sign: ({ scheme }, message) =>
      scheme === "ed25519" ? key.sign(message) : mismatch("ed25519", scheme),
    signHash: () => mismatch("ed25519", "signatures of digests"),
    exportSecret: () => copyBytes(seed ?? fail("TINSEL_ERR_DISPOSED", "This key was disposed.")),
    [Symbol.dispose]() {
      key[Symbol.dispose]();
      wipe(seed);
      seed = undefined;
    },
  };
}
