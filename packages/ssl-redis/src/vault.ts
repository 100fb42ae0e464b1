// What is derived from the fleet secret: the names of keys in Redis, and the seal on their values.
// The README has the layout.
import { chachaPoly } from "@tinsel/cipher";
import {
  type Clock,
  checkBytes,
  concat,
  dataView,
  defaultRandom,
  fail,
  toHex,
  toUtf8,
  uintToBytes,
  wipe,
} from "@tinsel/core";
import { hkdf } from "@tinsel/kdf";
import { hmac, sha256 } from "@tinsel/md";
import { badOption } from "./checks.ts";

const FORMAT = 1;
const MIN_SECRET = 32;
const EXPIRY = 6;
const SALT = 16;
const HEADER = 1 + EXPIRY + SALT;
const NONCE = 12;

/** What a key in Redis is for. */
export type Kind = "session" | "ticket-key" | "early-data" | "dtls" | "claim" | "epoch";

/** Holds the keys that come from the fleet secret. */
export class Vault {
  readonly id: string;
  readonly #prefix: string;
  readonly #now: Clock;
  #keys: Record<"names" | "values", Uint8Array> | undefined;

  constructor(secret: Uint8Array, prefix: string, now: Clock) {
    if (checkBytes(secret, "The fleet secret").length < MIN_SECRET) {
      badOption(`The fleet secret must be at least ${MIN_SECRET} random bytes.`);
    }
    const derive = (purpose: string): Uint8Array =>
      hkdf(sha256, secret, { info: `tinsel fleet ${purpose}` });
    this.id = toHex(derive("id").subarray(0, 4));
    this.#keys = { names: derive("names"), values: derive("values") };
    this.#prefix = `${prefix}${this.id}:`;
    this.#now = now;
  }

  #mac(key: "names" | "values", data: string | Uint8Array): Uint8Array {
    const keys = this.#keys ?? fail("TINSEL_ERR_CLOSED", "This node has left the fleet.");
    return hmac(sha256, keys[key], data);
  }

  /** The key in Redis for `id`, which it does not reveal. With `places`, one of only so many. */
  name(kind: Kind, id: string, places?: number): string {
    const mac = this.#mac("names", `${kind}:${id}`);
    const place = places ? dataView(mac).getUint32(0) % places : toHex(mac.subarray(0, 16));
    return `${this.#prefix}${kind}:${place}`;
  }

  /** Each value has a key of its own, so there is no limit to how many one secret may seal. */
  #crypt(way: "seal" | "open", header: Uint8Array, label: string, data: Uint8Array): Uint8Array {
    const key = this.#mac("values", header);
    const aead = chachaPoly(key);
    wipe(key);
    try {
      return aead[way](new Uint8Array(NONCE), data, toUtf8(label));
    } finally {
      aead[Symbol.dispose]();
    }
  }

  /** A value that opens only as this `kind` and `id`, and only for so many milliseconds. */
  seal(kind: Kind, id: string, plain: Uint8Array, milliseconds: number): Uint8Array {
    const expiry = uintToBytes(Math.ceil(this.#now() + milliseconds), EXPIRY);
    const header = concat([FORMAT], expiry, defaultRandom(SALT));
    return concat(header, this.#crypt("seal", header, `${kind}:${id}`, plain));
  }

  /** What was sealed, or `undefined` for anything else that Redis may give. */
  open(kind: Kind, id: string, sealed: unknown): Uint8Array | undefined {
    if (!(sealed instanceof Uint8Array) || sealed[0] !== FORMAT) return undefined;
    const expiry = sealed.subarray(1, 1 + EXPIRY).reduce((sum, byte) => sum * 256 + byte, 0);
    if (this.#now() >= expiry) return undefined;
    try {
      const header = sealed.subarray(0, HEADER);
      return this.#crypt("open", header, `${kind}:${id}`, sealed.subarray(HEADER));
    } catch {
      return undefined;
    }
  }

  [Symbol.dispose](): void {
    wipe(this.#keys?.names, this.#keys?.values);
    this.#keys = undefined;
  }
}
