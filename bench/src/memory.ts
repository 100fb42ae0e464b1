/** Bytes after collection: `live` is the heap with its buffers, and `resident` is all of it. */
export async function memoryInUse(): Promise<{ live: number; resident: number }> {
  // Finalizers run between collections, and free more for the next.
  for (let i = 0; i < 3; i++) {
    if ("Bun" in globalThis) Bun.gc(true);
    else globalThis.gc?.();
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  const { heapUsed, external, rss } = process.memoryUsage();
  // Bun's figure for its heap has the buffers in it already.
  return { live: heapUsed + ("Bun" in globalThis ? 0 : external), resident: rss };
}
