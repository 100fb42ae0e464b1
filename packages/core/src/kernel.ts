/** An instantiated WebAssembly kernel: its functions, and its memory, which never grows. */
export type Kernel<Functions> = Functions & { readonly heap: Uint8Array };

interface Host {
  WebAssembly?: {
    Module: new (code: Uint8Array) => object;
    Instance: new (module: object) => { exports: { memory: { buffer: ArrayBuffer } } };
  };
}

/** Undoes the generator's packing: a character's low six bits are its value. */
function unpack(code: string): Uint8Array {
  const bytes = new Uint8Array((code.length * 3) >> 2);
  for (let i = 0, bits = 0; i < code.length; i++) {
    bits = (bits << 6) | (code.charCodeAt(i) & 63);
    if (i & 3) bytes[i - 1 - (i >> 2)] = bits >> (6 - 2 * (i & 3));
  }
  return bytes;
}

/**
 * Gives a function that instantiates a generated kernel when first called, and returns that
 * instance from then on. It returns `undefined` on a host that cannot or may not run the kernel.
 */
export function lazyKernel<Functions>(code: string): () => Kernel<Functions> | undefined {
  let kernel: Kernel<Functions> | undefined;
  let tried = false;
  return () => {
    if (!tried) {
      tried = true;
      kernel = instantiate(code);
    }
    return kernel;
  };
}

function instantiate<Functions>(code: string): Kernel<Functions> | undefined {
  const { WebAssembly } = globalThis as unknown as Host;
  if (!WebAssembly) return undefined;
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(unpack(code)));
    return { ...(exports as Functions), heap: new Uint8Array(exports.memory.buffer) };
  } catch {
    // No SIMD, or a content security policy: the portable engine takes over.
    return undefined;
  }
}
