// Scalars are `secretSize` bytes and in range. Points are uncompressed (SEC 1) and on the curve, or
// on a Montgomery curve any `size` bytes (RFC 7748). Callers see to both; engines need not check.

/** What a driver is told of a curve. */
export interface CurveDescription {
  /** Mbed TLS's name for it, such as `"secp256r1"` or `"x25519"`. */
  readonly name: string;
  readonly type: "weierstrass" | "montgomery";
  /** The object identifier, in dotted form. */
  readonly oid: string;
  /** The bytes in a coordinate. */
  readonly size: number;
  /** The bytes in a private key. */
  readonly secretSize: number;
}

/** Arithmetic on one curve. A missing point is the generator; a missing result is infinity. */
export interface CurveEngine {
  readonly engine: string;
  /** `scalar * point`, in constant time. */
  multiply(scalar: Uint8Array, point?: Uint8Array): Uint8Array | undefined;
  /**
   * `m * p + n * q`, on Weierstrass curves. Either scalar may be 0. They are public when `p` is
   * missing, and may be secret otherwise.
   */
  multiplyAdd?(
    m: Uint8Array,
    p: Uint8Array | undefined,
    n: Uint8Array,
    q: Uint8Array,
  ): Uint8Array | undefined;
}

/** One private key for ECDH. */
export interface EcdhEngine extends Disposable {
  readonly engine: string;
  publicKey(): Uint8Array;
  /** The shared x coordinate, or `undefined` if the peer's point has a low order. */
  agree(peer: Uint8Array): Uint8Array | undefined;
}

/** ECDSA on one curve. `z` is the digest cut to the order's length; a signature is `r ‖ s`. */
export interface EcdsaEngine {
  readonly engine: string;
  /** Gives `undefined` if this nonce makes r or s zero. */
  sign(secret: Uint8Array, z: Uint8Array, nonce: Uint8Array): Uint8Array | undefined;
  /** Both r and s are in range. */
  verify(point: Uint8Array, z: Uint8Array, signature: Uint8Array): boolean;
}

/** One Ed25519 private key. */
export interface Ed25519Signer extends Disposable {
  readonly publicKey: Uint8Array;
  sign(message: Uint8Array): Uint8Array;
}

/** Ed25519 (RFC 8032, 5.1). */
export interface Ed25519Engine {
  readonly engine: string;
  signer(seed: Uint8Array): Ed25519Signer;
  /** Without the cofactor. The lengths are right and S is in range; the key may be off the curve. */
  verify(publicKey: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean;
}

/** A driver's entry points for elliptic curves. `curve` alone also speeds up ECDH and ECDSA. */
export interface CurveDriver {
  curve?(curve: CurveDescription): CurveEngine | undefined;
  /** The caller wipes `secret` when it disposes of the key, and not before. */
  ecdh?(curve: CurveDescription, secret: Uint8Array): EcdhEngine | undefined;
  ecdsa?(curve: CurveDescription): EcdsaEngine | undefined;
  ed25519?(): Ed25519Engine | undefined;
}
