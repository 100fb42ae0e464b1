// SHA-1 (FIPS 180-4, section 6.1.2), unrolled, with the last 16 words of the schedule in memory.
import { type Expr, i32, type KernelModule, v128 } from "@tinsel/wasm-gen";
import { blockKernel, swapBytes } from "./frame.ts";

const { add, and, or, xor, rotl } = i32;
const CONSTANTS = [0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xca62c1d6];

function mix(stage: number, b: Expr, c: Expr, d: Expr): Expr {
  if (stage === 0) return xor(d, and(b, xor(c, d)));
  return stage === 2 ? or(and(c, d), and(b, xor(c, d))) : xor(b, xor(c, d));
}

const kernel: KernelModule = blockKernel(64, 64, (f, input, { state, work }) => {
  const slot = (t: number): number => work + 4 * (t & 15);
  const w = (t: number): Expr => i32.load(slot(t));
  let variables = [0, 1, 2, 3, 4].map((i) => f.local("i32", i32.load(state + 4 * i)));
  f.emit(...[0, 16, 32, 48].map((at) => v128.store(work + at, swapBytes(v128.load(input, at), 4))));
  for (let t = 0; t < 80; t++) {
    const [a, b, c, d, e] = variables;
    const stage = Math.floor(t / 20);
    const next = rotl(xor(xor(w(t - 16), w(t - 14)), xor(w(t - 8), w(t - 3))), 1);
    const word = f.local("i32", t < 16 ? w(t) : next);
    if (t >= 16) f.emit(i32.store(slot(t), word));
    f.set(e, add(add(add(e, add(word, CONSTANTS[stage])), mix(stage, b, c, d)), rotl(a, 5)));
    f.set(b, rotl(b, 30));
    variables = [e, a, b, c, d];
  }
  f.emit(
    ...variables.map((value, i) => i32.store(state + 4 * i, add(i32.load(state + 4 * i), value))),
  );
});

export default kernel;
