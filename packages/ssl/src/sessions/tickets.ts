import { type Aead, aes, ccm, chachaPoly, gcm } from "@tinsel/cipher";
import {
  MBEDTLS_AES_C,
  MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH,
  MBEDTLS_CCM_C,
  MBEDTLS_CHACHAPOLY_C,
  MBEDTLS_GCM_C,
} from "@tinsel/config";
import {
  type Clock,
  checkBytes,
  concat,
  defaultClock,
  defaultRandom,
  equalBytes,
  type Random,
  wipe,
} from "@tinsel/core";
import { hmac } from "@tinsel/md";
import { badConfig, inRange } from "../errors.ts";
import type { Tickets } from "../options.ts";
import { ownHash } from "../own-hash.ts";
import { tryOpen } from "../record/aead.ts";
import { MAX_LIFETIME } from "./session.ts";

/** The first byte of a ticket. docs/formats.md has the layout. */
const FORMAT = 1;
const NAME = 8;
const NONCE = 12;
const SECRET = 32;
const MAX_KEYS = 8;

export interface TicketOptions {
  /** In seconds, seven days at most. Default: one day. */
  readonly lifetime?: number;
  /** As for {@link TicketKeys.setKeys}. Default: random keys, replaced after each `lifetime`. */
  readonly keys?: readonly Uint8Array[];
  readonly random?: Random;
  readonly now?: Clock;
}

export interface TicketKeys extends Tickets {
  /**
   * Ends automatic rotation. Each key is 32 secret bytes. The first seals, and all (eight at most)
   * open. With none, no ticket is issued.
   */
  setKeys(keys: readonly Uint8Array[]): void;
}

/** The best AEAD of this build, by a name that goes into the derivation of its key. */
const cipherOf = (): readonly [string, (key: Uint8Array) => Aead] | undefined => {
  const length = MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH ? 16 : 32;
  if (MBEDTLS_CHACHAPOLY_C) return ["ChaCha20-Poly1305", chachaPoly];
  if (MBEDTLS_AES_C && MBEDTLS_GCM_C)
    return [`AES-GCM ${length}`, (key) => gcm(aes, key.subarray(0, length))];
  if (MBEDTLS_AES_C && MBEDTLS_CCM_C)
    return [`AES-CCM ${length}`, (key) => ccm(aes, key.subarray(0, length))];
  return undefined;
};

export const canSealTickets = (): boolean => !!cipherOf();

interface Key {
  /** The format and the key's name: how each of its tickets begins. */
  readonly header: Uint8Array;
  readonly aead: Aead;
}

function keyOf(secret: Uint8Array): Key {
  const [cipher, aeadOf] =
    cipherOf() ?? badConfig("Tickets need AES with GCM or CCM, or ChaCha20-Poly1305.");
  if (checkBytes(secret, "A ticket key").length !== SECRET) {
    badConfig(`A ticket key must be ${SECRET} bytes.`);
  }
  const derive = (purpose: string): Uint8Array =>
    hmac(ownHash, secret, `tinsel ticket ${purpose} ${cipher}`);
  const key = derive("key");
  const aead = aeadOf(key.subarray(0, 32));
  wipe(key);
  return { header: concat([FORMAT], derive("name").subarray(0, NAME)), aead };
}

/** Seals sessions under the current key, and opens them under that or the one before. */
export function createTickets(options: TicketOptions = {}): TicketKeys {
  const { random = defaultRandom, now = defaultClock } = options;
  const lifetime = inRange("lifetime", options.lifetime ?? 86400, 1, MAX_LIFETIME);
  const period = 1000 * lifetime;
  let keys: readonly Key[] = [];
  /** When the first key stops sealing. Absent once keys are set by hand. */
  let due: number | undefined = 0;

  const replace = (next: readonly Key[]): void => {
    for (const key of keys) if (!next.includes(key)) key.aead[Symbol.dispose]();
    keys = next;
  };
  const current = (): readonly Key[] => {
    const time = now();
    if (due !== undefined && time >= due) {
      const secret = random(SECRET);
      replace([keyOf(secret), ...keys.slice(0, time < due + period ? 1 : 0)]);
      wipe(secret);
      due = time + period;
    }
    return keys;
  };
  const setKeys = (secrets: readonly Uint8Array[]): void => {
    inRange("The number of ticket keys", secrets.length, 0, MAX_KEYS);
    replace(secrets.map(keyOf));
    due = undefined;
  };
  if (options.keys) setKeys(options.keys);

  return {
    lifetime,
    setKeys,
    seal(session) {
      const [key] = current();
      const nonce = random(NONCE);
      return key && concat(key.header, nonce, key.aead.seal(nonce, session, key.header));
    },
    open(ticket) {
      const header = ticket.subarray(0, 1 + NAME);
      const body = 1 + NAME + NONCE;
      const key = current().find((candidate) => equalBytes(candidate.header, header));
      return (
        key && tryOpen(key.aead, ticket.subarray(1 + NAME, body), ticket.subarray(body), header)
      );
    },
  };
}
