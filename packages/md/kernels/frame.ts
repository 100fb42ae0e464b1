// What the block functions' kernels share: their memory, their loop over blocks and their wiping.
import { type Expr, type Func, i8x16, i32, KernelModule, v128 } from "@tinsel/wasm-gen";

/** The most input that one call takes. With the rest it stays within a first-level cache. */
const INPUT_SIZE = 16384;
const ZERO = v128.const(new Uint8Array(16));

/** The addresses of a kernel's state, and of the working memory that is wiped after each call. */
export interface Memory {
  readonly state: number;
  readonly work: number;
}

/** Reverses the bytes of each word of a vector. */
export function swapBytes(vector: Expr, wordSize: number): Expr {
  const lanes = Array.from({ length: 16 }, (_, i) => i ^ (wordSize - 1));
  return i8x16.swizzle(vector, v128.const(lanes));
}

/** Zeros `size` bytes, a multiple of 64. For so few, this is quicker than `memory.fill`. */
function zero(f: Func, address: number, size: Expr | number): void {
  f.for(0, size, 64, (at) => {
    f.emit(...[0, 16, 32, 48].map((offset) => v128.store(at, ZERO, address + offset)));
  });
}

/**
 * A kernel with the state at address 0 and the function `compress(length)`, which takes that many
 * bytes at `INPUT` into the state and then wipes them. `block` writes the work for one block.
 */
export function blockKernel(
  blockSize: number,
  workSize: number,
  block: (f: Func, input: Expr, memory: Memory, module: KernelModule) => void,
): KernelModule {
  const module = new KernelModule();
  const state = module.reserve(64);
  const input = module.reserve(INPUT_SIZE, "INPUT");
  const work = module.reserve(workSize);
  module.constants.INPUT_SIZE = INPUT_SIZE;
  module.func("compress", { params: { length: "i32" }, exported: true }, (f, length) => {
    f.for(input, i32.add(length, input), blockSize, (at) => block(f, at, { state, work }, module));
    zero(f, input, length);
    zero(f, work, workSize);
  });
  return module;
}
