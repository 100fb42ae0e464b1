// A public key with a Schnorr proof that its sender knows the private key (RFC 8235, section 3), in
// the `ECJPAKEKeyKP` encoding of draft-cragie-tls-ecjpake-01.
import { type Modulus, trim } from "@tinsel/bignum";
import { concat, equalBytes, fail, type Hash, toUtf8, uintToBytes, wipe } from "@tinsel/core";
import {
  type Curve,
  generateSecret,
  isInfinity,
  multiply,
  multiplyAdd,
  type PointFormat,
  type RandomOptions,
  readTlsPoint,
  writePoint,
  writeTlsPoint,
} from "@tinsel/ecp";
import { badInput, invalidKey, readScalar } from "@tinsel/ecp/internal";

/** What the proofs of one exchange have in common. */
export interface Setting extends RandomOptions {
  readonly curve: Curve;
  readonly hash: Hash;
  readonly pointFormat: PointFormat;
  /** Arithmetic modulo the curve's order. */
  readonly order: Modulus;
}

/** The points are the generator, the commitment and the public key. */
function challenge(setting: Setting, points: Uint8Array[], prover: string): Uint8Array {
  const { curve, hash, pointFormat, order } = setting;
  const items = [...points.map((point) => writePoint(curve, point, pointFormat)), toUtf8(prover)];
  const digest = hash(concat(...items.flatMap((item) => [uintToBytes(item.length, 4), item])));
  return order.toBytes(order.fromBytes(digest));
}

/** The public key of `secret` over `generator`, by default the curve's, and its encoding with a proof. */
export function writeProvenKey(
  setting: Setting,
  prover: string,
  secret: Uint8Array,
  generator?: Uint8Array,
): [publicKey: Uint8Array, encoded: Uint8Array] {
  const { curve, pointFormat, order } = setting;
  const nonce = generateSecret(curve, setting);
  const [publicKey, commitment] = [secret, nonce].map((k) => multiply(curve, k, generator));
  const h = challenge(setting, [generator ?? curve.generator, commitment, publicKey], prover);
  const [v, x] = [nonce, secret].map(order.fromBytes);
  const r = trim(order.toBytes(order.sub(v, v, order.mul(x, x, order.fromBytes(h)))));
  wipe(nonce, x);
  const points = [publicKey, commitment].map((point) => writeTlsPoint(curve, point, pointFormat));
  return [publicKey, concat(...points, [r.length], r)];
}

/** Reads a public key over `generator`, and checks its proof. Also gives the bytes after it. */
export function readProvenKey(
  setting: Setting,
  prover: string,
  bytes: Uint8Array,
  generator: Uint8Array = setting.curve.generator,
): [publicKey: Uint8Array, rest: Uint8Array] {
  const { curve } = setting;
  const [publicKey, proof] = readTlsPoint(curve, bytes);
  if (isInfinity(publicKey)) invalidKey("The peer's EC J-PAKE key is the point at infinity.");
  const [commitment, response] = readTlsPoint(curve, proof);
  const end = 1 + response[0];
  if (!(end > 1 && end <= response.length)) badInput("The peer's EC J-PAKE proof is cut short.");
  const r = readScalar(curve, response.subarray(1, end));
  const h = challenge(setting, [generator, commitment, publicKey], prover);
  if (!r || !equalBytes(multiplyAdd(curve, [r, generator], [h, publicKey]), commitment)) {
    fail("MBEDTLS_ERR_ECP_VERIFY_FAILED", `The EC J-PAKE proof of the ${prover} is wrong.`);
  }
  return [publicKey, response.subarray(end)];
}
