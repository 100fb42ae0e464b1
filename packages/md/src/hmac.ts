import { fail, type Hash, type HashContext, type Message, toBytes } from "@tinsel/core";

const INNER = 0x36;
const OUTER = 0x5c;

/** A padded key and an inner digest for each hash, which calls share. All zeros between calls. */
const scratch = /* @__PURE__ */ new WeakMap<Hash, readonly [Uint8Array, Uint8Array]>();

function scratchFor(hash: Hash): readonly [pad: Uint8Array, inner: Uint8Array] {
  let buffers = scratch.get(hash);
  if (!buffers) {
    if (!hash?.blockSize) fail("MBEDTLS_ERR_MD_BAD_INPUT_DATA", "Expected a hash, such as sha256.");
    buffers = [new Uint8Array(hash.blockSize), new Uint8Array(hash.size)];
    scratch.set(hash, buffers);
  }
  return buffers;
}

/** Puts K0 XOR ipad (FIPS 198-1) in `pad`, which holds zeros. */
function padKey(hash: Hash, key: string | Uint8Array, pad: Uint8Array): Uint8Array {
  const bytes = toBytes(key, "The key");
  if (bytes.length > pad.length) hash(bytes, pad);
  else pad.set(bytes);
  return flip(pad, INNER);
}

function flip(pad: Uint8Array, bits: number): Uint8Array {
  for (let i = 0; i < pad.length; i++) pad[i] ^= bits;
  return pad;
}

/** HMAC (RFC 2104), at the start of `out` if given. Compare tags with `equalBytes`, not a loop. */
export function hmac(
  hash: Hash,
  key: string | Uint8Array,
  data: Message,
  out?: Uint8Array,
): Uint8Array {
  const [pad, inner] = scratchFor(hash);
  try {
    padKey(hash, key, pad);
    hash(Array.isArray(data) ? [pad, ...data] : [pad, data], inner);
    return hash([flip(pad, INNER ^ OUTER), inner], out);
  } finally {
    pad.fill(0);
    inner.fill(0);
  }
}

function resume(hash: Hash, pad: Uint8Array, inner: HashContext): HashContext {
  const dispose = (): void => {
    inner[Symbol.dispose]();
    pad.fill(0);
  };
  const self: HashContext = {
    engine: inner.engine,
    update(data) {
      inner.update(data);
      return self;
    },
    digest(out) {
      const digest = inner.digest(scratchFor(hash)[1]);
      try {
        return hash([flip(pad, INNER ^ OUTER), digest], out);
      } finally {
        flip(pad, INNER ^ OUTER);
        digest.fill(0);
      }
    },
    clone: () => resume(hash, new Uint8Array(pad), inner.clone()),
    reset() {
      inner.reset().update(pad);
      return self;
    },
    [Symbol.dispose]: dispose,
  };
  return self;
}

/** An HMAC to feed in pieces. `reset` starts a new message under the same key. */
export function createHmac(hash: Hash, key: string | Uint8Array): HashContext {
  const pad = padKey(hash, key, new Uint8Array(scratchFor(hash)[0].length));
  return resume(hash, pad, hash.create().update(pad));
}
