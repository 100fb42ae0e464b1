// A page of NVS: a header, two bits of state for each entry, and 126 entries of 32 bytes. Only the
// entries are ever encrypted.
import type { IvCipher } from "@tinsel/cipher";
import { dataView, fail, wipe } from "@tinsel/core";
import { blank, crc32, isBlank, littleEndian } from "../bytes.ts";
import { type Flash, SECTOR_SIZE } from "./flash.ts";

export const ENTRY_SIZE = 32;
export const ENTRIES = 126;

// A page's states. Each has one bit fewer than the last.
export const UNUSED = 0xffffffff;
export const ACTIVE = 0xfffffffe;
export const FULL = 0xfffffffc;
export const FREEING = 0xfffffff8;
const RETIRED = 0xfffffff0;

// An entry's states.
const EMPTY = 3;
export const WRITTEN = 2;
export const ERASED = 0;

const TABLE_AT = 32;
const ENTRIES_AT = 64;

/** Versions count down from 0xff. This one brought blobs of several pages. */
const VERSION = 0xfe;

const headerCrc = (header: Uint8Array): number => crc32(header.subarray(4, 28));

/** One sector of flash, with its header and its table of states at hand. */
export class Page {
  readonly number: number;
  /** `UNUSED` also for a page whose header does not count. */
  state: number = UNUSED;
  sequence = 0;
  /** The first entry after all that have been touched. */
  next = 0;
  /** Its header is unreadable, and no loss of power explains that. */
  readonly damaged: boolean;
  readonly #flash: Flash;
  readonly #cipher?: IvCipher;
  readonly #table: Uint8Array;
  #blank: boolean;

  constructor(flash: Flash, number: number, cipher?: IvCipher) {
    this.number = number;
    this.#flash = flash;
    this.#cipher = cipher;
    const bytes = flash.read(this.#start, SECTOR_SIZE);
    const view = dataView(bytes);
    const state = view.getUint32(0, true);
    const sound = view.getUint32(28, true) === headerCrc(bytes);
    if (sound && bytes[8] < VERSION) {
      fail("TINSEL_ERR_NVS_VERSION", `Page ${number} is in a newer format of NVS than version 2.`);
    }
    this.#table = new Uint8Array(bytes.subarray(TABLE_AT, ENTRIES_AT));
    this.#blank = isBlank(bytes);
    let written = false;
    for (let i = 0; i < ENTRIES; i++) {
      const at = ENTRIES_AT + i * ENTRY_SIZE;
      written ||= this.stateOf(i) === WRITTEN;
      if (this.stateOf(i) !== EMPTY || !isBlank(bytes.subarray(at, at + ENTRY_SIZE))) {
        this.next = i + 1;
      }
    }
    if (sound && [ACTIVE, FULL, FREEING].includes(state)) {
      this.state = state;
      this.sequence = view.getUint32(4, true);
    }
    const interrupted = (sound && state === RETIRED) || (state >= RETIRED && !written);
    this.damaged = this.state === UNUSED && !interrupted;
    wipe(bytes);
  }

  get #start(): number {
    return this.number * SECTOR_SIZE;
  }

  #offsetOf(index: number): number {
    return this.#start + ENTRIES_AT + index * ENTRY_SIZE;
  }

  /** Each entry is one data unit of XTS, whose tweak is its offset in the partition. */
  #crypt(direction: "encrypt" | "decrypt", index: number, entries: Uint8Array): Uint8Array {
    for (let at = 0; this.#cipher && at < entries.length; at += ENTRY_SIZE) {
      const entry = entries.subarray(at, at + ENTRY_SIZE);
      this.#cipher[direction](littleEndian(this.#offsetOf(index) + at, 16), entry, entry);
    }
    return entries;
  }

  stateOf(index: number): number {
    return (this.#table[index >> 2] >> (2 * (index & 3))) & 3;
  }

  /** Gives a run of entries a later state, unless they have it. */
  mark(index: number, count: number, state: number): void {
    let changed = false;
    for (let i = index; i < index + count; i++) {
      changed ||= this.stateOf(i) !== state;
      this.#table[i >> 2] &= ~((EMPTY ^ state) << (2 * (i & 3)));
    }
    if (changed) this.#flash.write(this.#start + TABLE_AT, this.#table);
  }

  /** Decrypted entries, for the caller to wipe. */
  read(index: number, count: number): Uint8Array {
    return this.#crypt(
      "decrypt",
      index,
      this.#flash.read(this.#offsetOf(index), count * ENTRY_SIZE),
    );
  }

  /**
   * Adds an item, wipes `entries` and gives its index. An item counts only while all its entries are
   * `WRITTEN`. Its first is so before and after the others, lest they pass for items themselves.
   */
  append(entries: Uint8Array): number {
    const [index, span] = [this.next, entries.length / ENTRY_SIZE];
    this.next += span;
    try {
      this.#flash.write(this.#offsetOf(index), this.#crypt("encrypt", index, entries));
    } finally {
      wipe(entries);
    }
    this.mark(index, 1, WRITTEN);
    this.mark(index + 1, span - 1, WRITTEN);
    return index;
  }

  /** Marks an item as erased, and overwrites it, so that a destroyed key is not in the next dump. */
  remove(index: number, span: number): void {
    this.mark(index + 1, span - 1, ERASED);
    this.mark(index, 1, ERASED);
    this.#flash.write(this.#offsetOf(index), new Uint8Array(span * ENTRY_SIZE));
  }

  setState(state: number): void {
    this.#flash.write(this.#start, littleEndian(state, 4));
    this.state = state;
  }

  activate(sequence: number): void {
    this.erase();
    const header = blank(TABLE_AT);
    const view = dataView(header);
    view.setUint32(0, ACTIVE, true);
    view.setUint32(4, sequence, true);
    header[8] = VERSION;
    view.setUint32(28, headerCrc(header), true);
    this.#blank = false;
    this.#flash.write(this.#start, header);
    this.state = ACTIVE;
    this.sequence = sequence;
  }

  /** An erasure that is cut short can leave any part of a page, so all of it is first disowned. */
  erase(): void {
    if (this.#blank) return;
    if (this.state !== UNUSED) this.setState(RETIRED);
    this.mark(0, ENTRIES, ERASED);
    this.#flash.erase(this.#start);
    this.#table.fill(0xff);
    this.#blank = true;
    this.state = UNUSED;
    this.next = 0;
  }
}
