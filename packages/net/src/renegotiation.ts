import type { Connection as Engine } from "@tinsel/ssl";

const POLL = 20;

/**
 * Resolves when a renegotiation is over, and fails the connection if that takes too long. It looks
 * again and again, since one that the peer declines raises no event.
 */
export async function endOfRenegotiation(engine: Engine, timeout: number): Promise<void> {
  const deadline = performance.now() + timeout;
  while (engine.handshaking && engine.state === "open") {
    if (performance.now() > deadline) engine.timeOut();
    else await new Promise((resolve) => setTimeout(resolve, POLL));
  }
}
