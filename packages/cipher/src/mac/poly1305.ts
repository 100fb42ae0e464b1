import { blockBuffer } from "../blocks.ts";
import { polyEngine } from "../chacha/engines.ts";
import { sized } from "../checks.ts";
import { type MacContext, macContext, macOnce } from "./mac.ts";

/** Poly1305 (RFC 8439) over a message in parts. A 32-byte key must serve one message only. */
export function createPoly1305(key: Uint8Array): MacContext {
  const engine = polyEngine(sized(key, [32], "The key", "MBEDTLS_ERR_POLY1305_BAD_INPUT_DATA"));
  const buffer = blockBuffer(16, (blocks) => engine.absorb(blocks));
  return macContext(
    {
      engine: engine.engine,
      update: (data) => buffer.update(data),
      finish: () => engine.finish(buffer.rest()),
      dispose() {
        engine.dispose();
        buffer.dispose();
      },
    },
    true,
  );
}

/** The Poly1305 tag of a message. A 32-byte key must serve one message only. */
export function poly1305(key: Uint8Array, data: string | Uint8Array): Uint8Array {
  return macOnce(createPoly1305(key), data);
}
