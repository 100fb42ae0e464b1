// Engines work in place, on arguments that the library has checked. They keep no argument: one
// that needs the key later copies it.

/** The block ciphers. The key's length tells the variants apart. */
export type BlockCipherName = "AES" | "ARIA" | "CAMELLIA" | "DES" | "3DES";

/** What every engine that holds a key has. */
export interface KeyedEngine {
  /** Its driver's name, `"wasm"` or `"portable"`. */
  readonly engine: string;
  /** Wipes the key and frees whatever else it holds. Called once, and last. */
  dispose(): void;
}

/** Runs a mode over whole blocks, and leaves in `chain` the value that the next block needs. */
export type ChainedBlocks = (chain: Uint8Array, blocks: Uint8Array) => void;

/** Encrypts `data` and fills `tag`, or decrypts it and says whether `tag` was right. */
export type AeadPass = (
  encrypt: boolean,
  nonce: Uint8Array,
  aad: Uint8Array,
  data: Uint8Array,
  tag: Uint8Array,
) => boolean | undefined;

/** A block cipher under one key. The library builds each absent mode from `encrypt` and `decrypt`. */
export interface BlockEngine extends KeyedEngine {
  /** Encrypts any number of whole blocks, each on its own. */
  encrypt(blocks: Uint8Array): void;
  /** Absent from an engine that can only encrypt. */
  readonly decrypt?: false | ((blocks: Uint8Array) => void);
  readonly cbcEncrypt?: ChainedBlocks;
  readonly cbcDecrypt?: ChainedBlocks;
  /** CBC encryption that leaves the blocks as they are. */
  readonly cbcMac?: ChainedBlocks;
  readonly cfbEncrypt?: ChainedBlocks;
  readonly cfbDecrypt?: ChainedBlocks;
  readonly ofb?: ChainedBlocks;
  /** The whole of `chain` is a big-endian counter. */
  readonly ctr?: ChainedBlocks;
  /** XTS without stealing; `chain` is the tweak, already encrypted. */
  readonly xtsEncrypt?: ChainedBlocks;
  readonly xtsDecrypt?: ChainedBlocks;
  /** A whole message of GCM. It may decline with `undefined`, leaving `data` as it was. */
  readonly gcm?: AeadPass;
}

/** The sizes of a message in bytes, told in advance. */
export interface AeadLengths {
  readonly aadLength: number;
  readonly textLength: number;
}

/** One message of an AEAD, in parts of any size. All additional data comes before any text. */
export interface AeadStream {
  aad(data: Uint8Array): void;
  text(data: Uint8Array): void;
  /** Fills `tag` and returns true if encrypting; else says whether `tag` was right. */
  finish(tag: Uint8Array): boolean;
  dispose(): void;
}

/** An AEAD under one key. Whatever it lacks, or declines with `undefined`, built-in code does. */
export interface AeadEngine extends KeyedEngine {
  /** A whole message. When it declines, it leaves `data` as it was. */
  readonly pass?: AeadPass;
  /** A message in parts. CCM always gets `lengths`. */
  start?(encrypt: boolean, nonce: Uint8Array, lengths?: AeadLengths): AeadStream | undefined;
}

/** Which AEAD is wanted. */
export interface AeadRequest {
  readonly mode: "GCM" | "CCM" | "CHACHAPOLY";
  readonly cipher: BlockCipherName | "CHACHA20";
  readonly tagLength: number;
}

/** XTS under one pair of keys. */
export interface XtsEngine extends KeyedEngine {
  /** One data unit of at least a block. */
  pass(encrypt: boolean, tweak: Uint8Array, data: Uint8Array): void;
}

/** ChaCha20 under one key. */
export interface ChaCha20Engine extends KeyedEngine {
  /** Adds the key stream to whole 64-byte blocks. The counter never passes 2^32 - 1. */
  xor(nonce: Uint8Array, counter: number, blocks: Uint8Array): void;
}

/** Poly1305 for one message. */
export interface Poly1305Engine extends KeyedEngine {
  /** Takes whole 16-byte blocks. */
  absorb(blocks: Uint8Array): void;
  /** Takes the last 0 to 15 bytes, and gives the tag. */
  finish(rest: Uint8Array): Uint8Array;
}

/** A driver's entry points for ciphers. One that has a whole mode goes before any block cipher. */
export interface CipherDriver {
  blockCipher?(cipher: BlockCipherName, key: Uint8Array): BlockEngine | undefined;
  aead?(request: AeadRequest, key: Uint8Array): AeadEngine | undefined;
  xts?(cipher: BlockCipherName, keys: Uint8Array): XtsEngine | undefined;
  chacha20?(key: Uint8Array): ChaCha20Engine | undefined;
  poly1305?(key: Uint8Array): Poly1305Engine | undefined;
  /** CMAC of a message in parts, under a block cipher's key. */
  cmac?(cipher: BlockCipherName, key: Uint8Array): MacEngine | undefined;
  /** KW, or KWP if `padded`. */
  keyWrap?(cipher: BlockCipherName, key: Uint8Array, padded: boolean): KeyWrapEngine | undefined;
}

/** A MAC under one key, for one message after another. */
export interface MacEngine extends KeyedEngine {
  update(data: Uint8Array): void;
  /** Gives the tag, and starts a new message. */
  finish(): Uint8Array;
}

/** Key wrapping under one key. Both return new arrays. */
export interface KeyWrapEngine extends KeyedEngine {
  wrap(plaintext: Uint8Array): Uint8Array;
  /** `undefined` if the integrity check fails. */
  unwrap(wrapped: Uint8Array): Uint8Array | undefined;
}
