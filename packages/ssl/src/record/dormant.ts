import type { Aead } from "@tinsel/cipher";
import { TINSEL_FFI, TINSEL_WASM } from "@tinsel/config";
import { lastingCopy, wipe } from "@tinsel/core";

/** What a record needs of an AEAD. */
export type RecordAead = Pick<
  Aead,
  "engine" | "tagLength" | "seal" | "open" | typeof Symbol.dispose
>;

/** Keys that are ready for use. Each that joins takes the place of the one longest there. */
interface Ring {
  readonly size: number;
  readonly members: (DormantAead | undefined)[];
  turn: number;
}

// Most devices fall silent after their first messages, and a storm of handshakes must not put the
// busy connections to sleep. So a key joins the large ring only when it has had to be woken.
const newcomers: Ring = { size: 128, members: [], turn: 0 };
const regulars: Ring = { size: 2048, members: [], turn: 0 };

/**
 * An AEAD that shrinks to its bare key once others have taken its turn. A key schedule with its
 * native context is most of an idle connection's memory, and takes a microsecond or two to make.
 */
class DormantAead implements RecordAead {
  readonly engine: string;
  readonly tagLength: number;
  readonly #make: (key: Uint8Array) => Aead;
  #key: Uint8Array | undefined;
  #aead: Aead | undefined;
  #ring = newcomers;
  #slot = 0;

  constructor(make: (key: Uint8Array) => Aead, key: Uint8Array) {
    this.#make = make;
    this.#key = lastingCopy(key);
    ({ engine: this.engine, tagLength: this.tagLength } = this.#wake());
  }

  #wake(): Aead {
    if (this.#aead) return this.#aead;
    // Without a key, as after disposal, this throws.
    this.#aead = this.#make(this.#key as Uint8Array);
    const ring = this.#ring;
    this.#slot = ring.turn;
    ring.turn = (ring.turn + 1) % ring.size;
    const displaced = ring.members[this.#slot];
    if (displaced) displaced.#sleep();
    ring.members[this.#slot] = this;
    return this.#aead;
  }

  #sleep(): void {
    if (!this.#aead) return;
    this.#aead[Symbol.dispose]();
    this.#aead = undefined;
    this.#ring.members[this.#slot] = undefined;
    this.#ring = regulars;
  }

  seal(nonce: Uint8Array, plaintext: Uint8Array, aad?: Uint8Array, out?: Uint8Array): Uint8Array {
    return this.#wake().seal(nonce, plaintext, aad, out);
  }

  open(nonce: Uint8Array, sealed: Uint8Array, aad?: Uint8Array, out?: Uint8Array): Uint8Array {
    return this.#wake().open(nonce, sealed, aad, out);
  }

  [Symbol.dispose](): void {
    this.#sleep();
    wipe(this.#key);
    this.#key = undefined;
  }
}

/** The AEAD of a connection. A build without a fast engine is a device's, and has few of those. */
export function longLived(make: (key: Uint8Array) => Aead, key: Uint8Array): RecordAead {
  return TINSEL_FFI || TINSEL_WASM ? new DormantAead(make, key) : make(key);
}
