import { TINSEL_FFI, TINSEL_WASM } from "@tinsel/config";
import {
  type BlockFrame,
  digestBuffer,
  fail,
  type Hash,
  type HashContext,
  type Message,
  toBytes,
} from "@tinsel/core";
import { INNER_PAD, OUTER_PAD, type ShortHmac, shortHmac } from "./short-hmac.ts";

/** What the calls on one hash share: a block for the key, and the inner digest. Zeros between calls. */
interface Scratch {
  readonly block: Uint8Array;
  readonly words: Int32Array;
  readonly digest: Uint8Array;
}

const scratches = /* @__PURE__ */ new WeakMap<Hash, Scratch>();

function scratchFor(hash: Hash): Scratch {
  let scratch = scratches.get(hash);
  if (!scratch) {
    if (!hash?.blockSize) fail("MBEDTLS_ERR_MD_BAD_INPUT_DATA", "Expected a hash, such as sha256.");
    const block = new Uint8Array(hash.blockSize);
    scratch = { block, words: new Int32Array(block.buffer), digest: new Uint8Array(hash.size) };
    scratches.set(hash, scratch);
  }
  return scratch;
}

function flip({ block, words }: Scratch, bits: number): Uint8Array {
  for (let i = 0; i < words.length; i++) words[i] ^= bits;
  return block;
}

/** Makes the block K0 XOR ipad (FIPS 198-1). */
function padKey(hash: Hash, key: string | Uint8Array, scratch: Scratch): Uint8Array {
  const bytes = toBytes(key, "The key");
  if (bytes.length > hash.blockSize) hash(bytes, scratch.block);
  else scratch.block.set(bytes);
  return flip(scratch, INNER_PAD);
}

/** The tag, from the inner digest and the block that `padKey` made. */
const outerHash = (hash: Hash, scratch: Scratch, out?: Uint8Array): Uint8Array =>
  hash([flip(scratch, INNER_PAD ^ OUTER_PAD), scratch.digest], out);

function clear({ block, digest }: Scratch): void {
  block.fill(0);
  digest.fill(0);
}

const shortcuts = /* @__PURE__ */ new WeakMap<BlockFrame, ShortHmac>();

function shortcutFor(hash: Hash): ShortHmac | undefined {
  const frame = hash?.current?.().frame;
  if (!frame || frame.hash !== hash) return undefined;
  let shortcut = shortcuts.get(frame);
  if (!shortcut) {
    shortcut = shortHmac(hash, frame);
    shortcuts.set(frame, shortcut);
  }
  return shortcut;
}

/** HMAC (RFC 2104), at the start of `out` if given. Compare tags with `equalBytes`, not a loop. */
export function hmac(
  hash: Hash,
  key: string | Uint8Array,
  data: Message,
  out?: Uint8Array,
): Uint8Array {
  const shortcut = (TINSEL_FFI || TINSEL_WASM) && shortcutFor(hash);
  if (shortcut) {
    const tag = digestBuffer(hash.size, out);
    if (shortcut(toBytes(key, "The key"), data, tag)) return tag;
  }
  const scratch = scratchFor(hash);
  try {
    const block = padKey(hash, key, scratch);
    hash(Array.isArray(data) ? [block, ...data] : [block, data], scratch.digest);
    return outerHash(hash, scratch, out);
  } finally {
    clear(scratch);
  }
}

function resume(hash: Hash, paddedKey: Uint8Array, inner: HashContext): HashContext {
  const scratch = scratchFor(hash);
  const dispose = (): void => {
    inner[Symbol.dispose]();
    paddedKey.fill(0);
  };
  const self: HashContext = {
    engine: inner.engine,
    update(data) {
      inner.update(data);
      return self;
    },
    digest(out) {
      try {
        inner.digest(scratch.digest);
        scratch.block.set(paddedKey);
        return outerHash(hash, scratch, out);
      } finally {
        clear(scratch);
      }
    },
    clone: () => resume(hash, new Uint8Array(paddedKey), inner.clone()),
    reset() {
      inner.reset().update(paddedKey);
      return self;
    },
    [Symbol.dispose]: dispose,
  };
  return self;
}

/** An HMAC to feed in pieces. `reset` starts a new message under the same key. */
export function createHmac(hash: Hash, key: string | Uint8Array): HashContext {
  const scratch = scratchFor(hash);
  const paddedKey = new Uint8Array(padKey(hash, key, scratch));
  clear(scratch);
  return resume(hash, paddedKey, hash.create().update(paddedKey));
}
