import binaryen from "binaryen";
import type { KernelModule } from "./module.ts";

const { BulkMemory, BulkMemoryOpt, SIMD128, SignExt } = binaryen.Features;

/** Validates, optimises and encodes a kernel. */
export function assemble(kernel: KernelModule): Uint8Array {
  const module = binaryen.parseText(kernel.text());
  try {
    module.setFeatures(SIMD128 | SignExt | BulkMemory | BulkMemoryOpt);
    if (!module.validate()) throw new Error("The kernel is not valid WebAssembly.");
    // Only passes that tidy variables and constants: the generator alone decides on branches,
    // inlining and the order of work, on which constant time and speed depend.
    module.runPasses([
      "remove-unused-module-elements",
      "precompute",
      "simplify-locals-nostructure",
      "coalesce-locals",
      "vacuum",
      "reorder-locals",
    ]);
    return module.emitBinary();
  } finally {
    module.dispose();
  }
}
