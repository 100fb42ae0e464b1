import { MBEDTLS_PK_RSA_ALT_SUPPORT } from "@tinsel/config";
import { fail, isPromise, type MaybePromise } from "@tinsel/core";
import { lacking } from "./errors.ts";
import { digestOf } from "./kinds/hashing.ts";
import type { PrivateKey, PublicKey, SignatureAlgorithm } from "./types.ts";

/** A key that lives elsewhere, such as in a key management service or a secure element. */
export interface ExternalSigner extends Pick<PrivateKey, "canSign" | "agree" | "decrypt"> {
  readonly publicKey: PublicKey;
  /** Signs a digest, or for Ed25519 the whole message. An ECDSA signature is in DER. */
  signHash(algorithm: SignatureAlgorithm, digest: Uint8Array): MaybePromise<Uint8Array>;
}

/**
 * A private key that hashes here and signs elsewhere. It verifies each signature, so that the wrong
 * key or encoding shows here and not as a peer's alert.
 */
export function externalKey(signer: ExternalSigner): PrivateKey {
  const { publicKey } = signer;
  if (!MBEDTLS_PK_RSA_ALT_SUPPORT && publicKey.type === "rsa") {
    lacking("external RSA keys", "MBEDTLS_PK_RSA_ALT_SUPPORT");
  }
  return {
    publicKey,
    canSign: signer.canSign?.bind(signer),
    agree: signer.agree?.bind(signer),
    decrypt: signer.decrypt?.bind(signer),
    sign(algorithm, message) {
      const checked = (signature: Uint8Array): Uint8Array =>
        publicKey.verify(algorithm, message, signature)
          ? signature
          : fail(
              "MBEDTLS_ERR_PK_BAD_INPUT_DATA",
              "The external signature does not fit the public key.",
            );
      const signature = signer.signHash(algorithm, digestOf(algorithm, message));
      return isPromise(signature) ? signature.then(checked) : checked(signature);
    },
  };
}
