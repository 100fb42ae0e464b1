// AES in its modes, and GHASH. The kernel keeps no key: each call expands the one at KEY, and the
// caller then clears everything from KEY to the end of its data.
import {
  type Callable,
  type Expr,
  type Func,
  i32,
  i32x4,
  i64x2,
  KernelModule,
  op,
  v128,
} from "@tinsel/wasm-gen";
import { serialAes, serialTables } from "./aes-serial.ts";
import { slicedAes } from "./aes-sliced.ts";
import { FACTORS_SIZE, ghash } from "./ghash.ts";
import { WIDE_SIZE, wideGhash } from "./ghash-wide.ts";
import { clear, everyByte, permute, reverse, words, xor } from "./simd.ts";

const module: KernelModule = new KernelModule();
const tables = module.data(serialTables());
const wideRoom = module.reserve(WIDE_SIZE);
const roundKeys = module.reserve(16 * 15, "KEY");
const slicedKeys = module.reserve(128 * 15);
const factors = module.reserve(FACTORS_SIZE);
const batch = module.reserve(128);
const chainAt = module.reserve(16, "CHAIN");
const sumAt = module.reserve(16, "TAG");
/** Just before the text, so that one run of the counter covers both. */
const tagMask = module.reserve(16);
module.constants.CAPACITY = 0xc000;
const data = module.reserve(module.constants.CAPACITY + 64, "DATA");

const serial = serialAes(module, roundKeys, tables);
const sliced = slicedAes(module, roundKeys, slicedKeys, batch);
const hash = ghash(module, factors, sumAt);
const absorb = wideGhash(module, hash, sumAt, wideRoom);

const exported = { params: { keyLength: "i32", length: "i32" }, exported: true } as const;

/** Gives the result for `block`, and updates `chain`. */
type SerialStep = (f: Func, block: Expr, chain: Expr, encrypt: (value: Expr) => Expr) => Expr;

function serialMode(name: string, step: SerialStep): void {
  module.func(name, exported, (f, keyLength, length) => {
    const last = f.local("i32", serial.expand(keyLength));
    const chain = f.local("v128", v128.load(chainAt));
    f.for(0, length, 16, (at) => {
      const result = step(f, v128.load(at, data), chain, (value) => serial.encrypt(value, last));
      f.emit(v128.store(at, result, data));
    });
    f.emit(v128.store(chainAt, chain));
  });
}

serialMode("cbcEncrypt", (f, block, chain, encrypt) => {
  f.set(chain, encrypt(xor(chain, block)));
  return chain;
});
serialMode("cfbEncrypt", (f, block, chain, encrypt) => {
  f.set(chain, xor(encrypt(chain), block));
  return chain;
});
serialMode("ofb", (f, block, chain, encrypt) => {
  f.set(chain, encrypt(chain));
  return xor(chain, block);
});

/** A block's result is the cipher of `input`, plus `mask`. `next` is the following block's chain. */
type ParallelStep = (f: Func, block: Expr, chain: Expr) => { input: Expr; mask: Expr; next: Expr };

/** Emits a mode over the blocks that begin from `start` up to `end`, eight at a time. */
function batches(
  f: Func,
  cipher: Callable,
  last: Expr,
  start: number,
  end: Expr,
  step: ParallelStep,
): void {
  const chain = f.local("v128", v128.load(chainAt));
  f.emit(sliced.slice(last));
  f.for(start, end, 128, (base) => {
    const size = f.local("i32", i32.sub(end, base));
    f.if(i32.gt_u(size, 128), () => f.set(size, 128));
    f.for(0, size, 16, (i) => {
      const { input, mask, next } = step(f, f.local("v128", v128.load(i32.add(base, i))), chain);
      f.emit(v128.store(i, input, batch), v128.store(i32.add(base, i), mask));
      f.set(chain, next);
    });
    f.emit(cipher(last));
    f.for(0, size, 16, (i) => {
      const at = f.local("i32", i32.add(base, i));
      f.emit(v128.store(at, xor(v128.load(at), v128.load(i, batch))));
    });
  });
  f.emit(v128.store(chainAt, chain));
}

function parallelMode(name: string, cipher: Callable, step: ParallelStep): void {
  module.func(name, exported, (f, keyLength, length) => {
    const last = f.local("i32", serial.expand(keyLength));
    batches(f, cipher, last, data, f.local("i32", i32.add(length, data)), step);
  });
}

const ecb: ParallelStep = (_, block, chain) => ({ input: block, mask: everyByte(0), next: chain });
const swapHalves = (variable: Expr): Expr => permute(variable, (i) => i ^ 8);
const xts: ParallelStep = (_, block, tweak) => {
  const carries = v128.and(i64x2.shr_s(swapHalves(tweak), 63), words(0x87, 0, 1, 0));
  return { input: xor(block, tweak), mask: tweak, next: xor(i64x2.shl(tweak, 1), carries) };
};

parallelMode("encrypt", sliced.encrypt, ecb);
parallelMode("decrypt", sliced.decrypt, ecb);
parallelMode("xtsEncrypt", sliced.encrypt, xts);
parallelMode("xtsDecrypt", sliced.decrypt, xts);
parallelMode("cbcDecrypt", sliced.decrypt, (_, block, chain) => ({
  input: block,
  mask: chain,
  next: block,
}));
parallelMode("cfbDecrypt", sliced.encrypt, (_, block, chain) => ({
  input: chain,
  mask: block,
  next: block,
}));
parallelMode("ctr", sliced.encrypt, (f, block, counter) => {
  const number = f.local("v128", i64x2.add(reverse(counter), words(1, 0, 0, 0)));
  const carry = v128.and(i64x2.eq(swapHalves(number), everyByte(0)), words(0, 0, 1, 0));
  f.set(number, i64x2.add(number, carry));
  return { input: counter, mask: block, next: reverse(number) };
});

// The hash key is at KEY, and the sum at TAG.
module.func("ghash", { params: { length: "i32" }, exported: true }, (f, length) => {
  f.emit(hash.prepare(v128.load(roundKeys)), absorb(data, i32.add(length, data)));
});

// A 12-byte nonce is at CHAIN. The additional data lies 16 bytes past the text, with zeros after both.
module.func(
  "pass",
  { params: { keyLength: "i32", encrypt: "i32", aadLength: "i32", length: "i32" }, exported: true },
  (f, keyLength, encrypt, aadLength, length) => {
    const last = f.local("i32", serial.expand(keyLength));
    const end = f.local("i32", i32.add(length, data));
    const aad = f.local("i32", i32.add(end, 16));
    f.emit(hash.prepare(serial.encrypt(everyByte(0), last)));
    f.emit(absorb(aad, i32.add(aad, aadLength)));
    f.if(i32.eqz(encrypt), () => f.emit(absorb(data, end)));

    // The chain is the counter block reversed, so that its first lane counts.
    const nonce = f.local("v128", v128.load(chainAt));
    f.emit(v128.store(chainAt, xor(reverse(nonce), words(1, 0, 0, 0))));
    batches(f, sliced.encrypt, last, tagMask, end, (_, block, counter) => ({
      input: reverse(counter),
      mask: block,
      next: i32x4.add(counter, words(1, 0, 0, 0)),
    }));
    f.if(encrypt, () => f.emit(clear(end, 16), absorb(data, end)));

    const bits = (lane: number, vector: Expr, bytes: Expr): Expr =>
      op(`i32x4.replace_lane ${lane}`, vector, i32.shl(bytes, 3));
    const lengths = f.local("v128", bits(2, bits(0, everyByte(0), length), aadLength));
    f.emit(v128.store(batch, reverse(lengths)), absorb(batch, batch + 16));
    f.emit(v128.store(sumAt, xor(v128.load(sumAt), v128.load(tagMask))));
  },
);

export default module;
