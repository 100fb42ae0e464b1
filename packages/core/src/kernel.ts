/** An instantiated WebAssembly kernel: its functions, and its memory, which never grows. */
export type Kernel<Functions> = Functions & { readonly heap: Uint8Array };

interface Host {
  WebAssembly?: {
    Module: new (code: Uint8Array) => object;
    Instance: new (module: object) => { exports: { memory: { buffer: ArrayBuffer } } };
  };
}

interface Base64Host {
  fromBase64?(code: string): Uint8Array;
}

/** Decodes unpadded base64 on a host without `Uint8Array.fromBase64`, which is far faster. */
function fromBase64(code: string): Uint8Array {
  const bytes = new Uint8Array((code.length * 3) >> 2);
  for (let i = 0, bits = 0; i < code.length; i++) {
    const c = code.charCodeAt(i);
    // In turn: a to z, A to Z, 0 to 9, "/" and "+".
    bits = (bits << 6) | (c > 96 ? c - 71 : c > 64 ? c - 65 : c > 47 ? c + 4 : c > 43 ? 63 : 62);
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
    const binary = (Uint8Array as Base64Host).fromBase64?.(code) ?? fromBase64(code);
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
    return { ...(exports as Functions), heap: new Uint8Array(exports.memory.buffer) };
  } catch {
    // No SIMD, or a content security policy: the portable engine takes over.
    return undefined;
  }
}
