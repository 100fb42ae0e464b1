import { defaultClock } from "@tinsel/core";
import { badOption, upTo } from "./checks.ts";
import { sharedHandover } from "./handover.ts";
import { Link } from "./link.ts";
import { sharedReplayGuard } from "./replay-guard.ts";
import { sharedSessionCache } from "./session-cache.ts";
import { TicketKeyRing } from "./ticket-keys.ts";
import type { Fleet, FleetOptions } from "./types.ts";
import { Vault } from "./vault.ts";

const DAY = 86_400;
/** The longest between two looks at the ticket keys and the replay guard's scope. */
const REFRESH = 5000;
/** The longest that a node's start waits for Redis. */
const START = 3000;

/**
 * Connects to Redis, and gives what lets several servers act as one. It rejects only for bad
 * options. If Redis cannot be reached, `onError` hears why, and the node serves alone until it can.
 */
export async function joinFleet(options: FleetOptions): Promise<Fleet> {
  if (typeof options !== "object" || options === null) badOption("The options must be an object.");
  const { secret, prefix = "tinsel:", now = defaultClock } = options;
  const lifetime = upTo("sessionLifetime", options.sessionLifetime ?? DAY, 7 * DAY);
  const places = upTo("maxSessions", options.maxSessions ?? 1_000_000, 2 ** 30);
  const handoverLifetime = upTo("handoverLifetime", options.handoverLifetime ?? 3600, 7 * DAY);
  const link = new Link(options);
  const vault = new Vault(secret, prefix, now);
  const ring = new TicketKeyRing(link, vault, lifetime, now);
  const replays = sharedReplayGuard(link, vault);

  // The link reports what fails, and the next round tries again.
  link.onReady = () => Promise.allSettled([ring.refresh(), replays.refresh()]);
  const refreshing = setInterval(link.onReady, Math.min(REFRESH, ring.span / 4));
  await new Promise<void>((resolve) => {
    const timer = setTimeout(resolve, START);
    void link.connect().then(() => resolve(clearTimeout(timer)));
  });

  async function close(): Promise<void> {
    clearInterval(refreshing);
    // Saves of this turn are still to be sent.
    await Promise.resolve();
    await link.close();
    ring[Symbol.dispose]();
    vault[Symbol.dispose]();
  }

  return {
    id: vault.id,
    options: {
      sessionCache: sharedSessionCache(link, vault, lifetime, places),
      tickets: ring.tickets,
      handover: sharedHandover(link, vault, 1000 * handoverLifetime),
    },
    replayGuard: replays.guard,
    stats: () => link.stats(),
    close,
    [Symbol.asyncDispose]: close,
  };
}
