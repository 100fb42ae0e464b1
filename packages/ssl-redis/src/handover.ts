// Saved DTLS connections. Two nodes that restored the same one would repeat nonces. So a state
// leaves Redis as it is read, and is void if Redis may have gone back in time since it was written.
import { wipe } from "@tinsel/core";
import { HISTORY } from "./history.ts";
import type { Link } from "./link.ts";
import type { FleetHandover } from "./types.ts";
import type { Vault } from "./vault.ts";

/** A listener that closes saves all its connections in one turn, and this many go in a command. */
const BATCH = 500;
/** How far apart the clocks of two nodes may be, in milliseconds. */
const CLOCK_SKEW = 60_000;

const PUT = `${HISTORY}
local stamp = history()
for i, name in ipairs(KEYS) do redis.call('SET', name, stamp .. ARGV[i + 1], 'PX', ARGV[1]) end`;

const TAKE = `${HISTORY}
local value = redis.call('GET', KEYS[1])
if not value then return false end
redis.call('DEL', KEYS[1])
return value:sub(1, 40) == history() and value:sub(41)`;

interface Batch {
  readonly names: string[];
  readonly values: Uint8Array[];
  readonly stored: Promise<unknown>;
}

/** States are kept for `lifetime` milliseconds. */
export function sharedHandover(link: Link, vault: Vault, lifetime: number): FleetHandover {
  let filling: Batch | undefined;

  function startBatch(): Batch {
    const names: string[] = [];
    const values: Uint8Array[] = [];
    const stored = Promise.resolve().then(() => {
      filling = undefined;
      return link.run(PUT, names, [lifetime, ...values], true);
    });
    return { names, values, stored };
  }

  return {
    async save(connectionId, state) {
      const sealed = vault.seal("dtls", connectionId, state, lifetime);
      wipe(state);
      if (!filling || filling.names.length === BATCH) filling = startBatch();
      filling.names.push(vault.name("dtls", connectionId));
      filling.values.push(sealed);
      await filling.stored;
    },
    async load(connectionId) {
      // Anyone can have us look, so a Redis that is down must not add an error for each datagram.
      if (!link.stats().up) return undefined;
      // To give up on a slow answer would lose the state.
      const sealed = await link.run(TAKE, [vault.name("dtls", connectionId)], [], true);
      return vault.open("dtls", connectionId, sealed);
    },
    async claim(id) {
      const mark = ["SET", vault.name("claim", id), "", "NX", "PX", lifetime + CLOCK_SKEW];
      return (await link.send(mark, true)) === "OK";
    },
  };
}
