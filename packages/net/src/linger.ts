import type { StreamSocket } from "./host/types.ts";
import { LINGER } from "./limits.ts";

const MAX_LINGERING = 1024;

/** How to close each lingering socket, oldest first. */
const lingering = /* @__PURE__ */ new Set<() => void>();

/**
 * Closes a socket once the peer has closed its side, or after two seconds. To close it with bytes
 * unread would send a reset, which can destroy our last bytes before the peer has read them.
 */
export function linger(socket: StreamSocket, peerFinished: boolean): void {
  const close = (): void => {
    clearTimeout(timer);
    lingering.delete(close);
    socket.destroy();
  };
  const wrote = (): void => {
    if (socket.buffered > 0) return;
    if (peerFinished) close();
    else socket.shutdown();
  };
  const receivedEnd = (): void => {
    peerFinished = true;
    wrote();
  };
  const timer = setTimeout(close, LINGER);
  timer.unref?.();
  lingering.add(close);
  if (lingering.size > MAX_LINGERING) lingering.values().next().value?.();
  socket.attach({ received: () => undefined, receivedEnd, wrote, broke: close });
  socket.resume();
  socket.unref();
  wrote();
}
