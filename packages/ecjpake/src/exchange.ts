import { createModulus, maskAllZero, type Residue } from "@tinsel/bignum";
import { MBEDTLS_ECJPAKE_ALT } from "@tinsel/config";
import { concat, copyBytes, EMPTY, type Hash, runSync, toBytes, wipe } from "@tinsel/core";
import {
  type Curve,
  curveEngine,
  generateSecret,
  multiplyAdd,
  type PointFormat,
  type RandomOptions,
  readTlsGroup,
  secp256r1,
  writeTlsGroup,
} from "@tinsel/ecp";
import {
  badInput,
  demandDriver,
  disposed,
  internalsOf,
  invalidKey,
  sumOf,
  unavailable,
} from "@tinsel/ecp/internal";
import { sha256 } from "@tinsel/md";
import { readProvenKey, type Setting, writeProvenKey } from "./proof.ts";

/** One side's part in an exchange. Thread uses the defaults. */
export interface EcjpakeOptions extends RandomOptions {
  readonly role: "client" | "server";
  /** The shared password. A string stands for its UTF-8. */
  readonly password: string | Uint8Array;
  /** A Weierstrass curve. The default is `secp256r1`. */
  readonly curve?: Curve;
  /** The default is `sha256`. */
  readonly hash?: Hash;
  /** The format of points in messages and in proofs, so both sides must use the same. */
  readonly pointFormat?: PointFormat;
}

/**
 * One run of EC J-PAKE. Within a round, reading and writing come in either order. Writing again gives
 * the same message. After any error the exchange is over, and its secrets are wiped.
 */
export interface Ecjpake extends Disposable {
  /** The engine of the curve, such as `"wasm"`. */
  readonly engine: string;
  /** The body of the `ecjpake_key_kp_pair` extension. */
  writeRoundOne(): Uint8Array;
  readRoundOne(message: Uint8Array): void;
  /** The body of ServerKeyExchange or ClientKeyExchange. */
  writeRoundTwo(): Uint8Array;
  readRoundTwo(message: Uint8Array): void;
  /**
   * The premaster secret: the hash of the shared point's x. With different passwords the two sides get
   * different secrets and no error, so confirm it, as TLS's Finished messages do.
   */
  deriveSecret(): Uint8Array;
  /** The shared point itself, uncompressed, as PSA gives it to a key derivation. */
  deriveSharedPoint(): Uint8Array;
}

function outOfOrder(what: string): never {
  return badInput(`EC J-PAKE's steps are out of order: ${what}.`);
}

function checkEnd(rest: Uint8Array): void {
  if (rest.length) badInput("There is data after the EC J-PAKE message.");
}

class Exchange implements Ecjpake {
  readonly engine: string;
  readonly #setting: Setting;
  readonly #role: string;
  readonly #peerRole: string;
  readonly #password: Residue;
  #over = false;
  /** Round one's second private key. The first has no further use. */
  #secret: Uint8Array | undefined;
  #ours: { keys: Uint8Array[]; message: Uint8Array } | undefined;
  #theirKeys: Uint8Array[] | undefined;
  #ourRoundTwo: Uint8Array | undefined;
  #theirRoundTwo: Uint8Array | undefined;

  constructor(setting: Setting, role: string, password: Residue) {
    this.engine = curveEngine(setting.curve);
    this.#setting = setting;
    this.#role = role;
    this.#peerRole = role === "client" ? "server" : "client";
    this.#password = password;
  }

  #step<T>(work: () => T): T {
    if (this.#over) disposed();
    try {
      return work();
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  #roundOne(): [ours: Uint8Array[], theirs: Uint8Array[], secret: Uint8Array] {
    return this.#ours && this.#theirKeys && this.#secret
      ? [this.#ours.keys, this.#theirKeys, this.#secret]
      : outOfOrder("round one must first be both written and read");
  }

  /** Round two's generator: the sum of three of round one's four keys. */
  #generator(...points: Uint8Array[]): Uint8Array {
    const one = Uint8Array.of(1);
    return points.reduce((sum, point) =>
      multiplyAdd(this.#setting.curve, [one, sum], [one, point]),
    );
  }

  writeRoundOne(): Uint8Array {
    return this.#step(() => {
      if (!this.#ours) {
        const proven = [1, 2].map(() => {
          wipe(this.#secret);
          this.#secret = generateSecret(this.#setting.curve, this.#setting);
          return writeProvenKey(this.#setting, this.#role, this.#secret);
        });
        const message = concat(...proven.map(([, encoded]) => encoded));
        this.#ours = { keys: proven.map(([key]) => key), message };
      }
      return copyBytes(this.#ours.message);
    });
  }

  readRoundOne(message: Uint8Array): void {
    this.#step(() => {
      if (this.#theirKeys) outOfOrder("round one has been read already");
      const [first, more] = readProvenKey(this.#setting, this.#peerRole, message);
      const [second, rest] = readProvenKey(this.#setting, this.#peerRole, more);
      checkEnd(rest);
      this.#theirKeys = [first, second];
    });
  }

  writeRoundTwo(): Uint8Array {
    return this.#step(() => {
      if (!this.#ourRoundTwo) {
        const { curve, order } = this.#setting;
        const [ours, theirs, secret] = this.#roundOne();
        const generator = this.#generator(ours[0], ...theirs);
        const x = order.fromBytes(secret);
        const product = order.toBytes(order.mul(x, x, this.#password));
        try {
          const [, encoded] = writeProvenKey(this.#setting, this.#role, product, generator);
          this.#ourRoundTwo = concat(
            this.#role === "server" ? writeTlsGroup(curve) : EMPTY,
            encoded,
          );
        } finally {
          wipe(x, product);
        }
      }
      return copyBytes(this.#ourRoundTwo);
    });
  }

  readRoundTwo(message: Uint8Array): void {
    this.#step(() => {
      const { curve } = this.#setting;
      const [ours, theirs] = this.#roundOne();
      // A second message would be a second guess at the password.
      if (this.#theirRoundTwo) outOfOrder("round two has been read already");
      const [named, body] = this.#role === "client" ? readTlsGroup(message) : [curve, message];
      if (named !== curve) unavailable(`The server names ${named.name}, not ${curve.name}.`);
      const generator = this.#generator(...ours, theirs[0]);
      const [key, rest] = readProvenKey(this.#setting, this.#peerRole, body, generator);
      checkEnd(rest);
      this.#theirRoundTwo = key;
    });
  }

  deriveSharedPoint(): Uint8Array {
    return this.#step(() => {
      const { curve, order } = this.#setting;
      const [, theirs, secret] = this.#roundOne();
      const theirKey = this.#theirRoundTwo ?? outOfOrder("round two must first be read");
      // x * (theirKey - x * password * theirs[1]) as one sum, so that no secret point is parsed.
      const x = order.fromBytes(secret);
      order.mul(x, order.mul(x, x, x), this.#password);
      const factor = order.toBytes(order.sub(x, order.create(), x));
      const point = runSync(
        sumOf(curve, [
          [secret, theirKey],
          [factor, theirs[1]],
        ]),
      );
      wipe(x, factor);
      return point ?? invalidKey("The shared point of EC J-PAKE is the point at infinity.");
    });
  }

  deriveSecret(): Uint8Array {
    const { curve, hash } = this.#setting;
    const point = this.deriveSharedPoint();
    const secret = hash(point.subarray(1, 1 + curve.size));
    wipe(point);
    return secret;
  }

  [Symbol.dispose](): void {
    this.#over = true;
    wipe(this.#secret, this.#password);
  }
}

/** Starts one side of an exchange. */
export function createEcjpake(options: EcjpakeOptions): Ecjpake {
  const role = options?.role;
  if (role !== "client" && role !== "server") badInput('The role is "client" or "server".');
  const { curve = secp256r1, hash = sha256, pointFormat = "uncompressed", random } = options;
  const { order: n } = internalsOf(curve);
  if (curve.type !== "weierstrass") unavailable(`EC J-PAKE cannot use ${curve.name}.`);
  if (MBEDTLS_ECJPAKE_ALT) demandDriver(curve, "EC J-PAKE");
  const order = createModulus(n);
  const bytes = toBytes(options.password, "The password");
  const password = order.fromBytes(bytes);
  if (bytes !== options.password) wipe(bytes);
  if (maskAllZero(password)) badInput("The password is empty, or zero as a number.");
  return new Exchange({ curve, hash, pointFormat, order, random }, role, password);
}
