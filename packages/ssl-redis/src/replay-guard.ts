// The single-use record for early data. A Redis that has lost marks would accept a replay, so the
// scope names this run of Redis, and older tickets carry no early data after it has changed.
import { defaultRandom, toHex } from "@tinsel/core";
import type { ReplayGuard } from "@tinsel/ssl";
import { HISTORY } from "./history.ts";
import type { Link } from "./link.ts";
import type { Vault } from "./vault.ts";

/** The epoch goes when the database is flushed, and a week after the last node. */
const SCOPE = `${HISTORY}
local function scope()
  local epoch = redis.call('GET', KEYS[1])
  return epoch and redis.sha1hex(history() .. epoch .. info('stats', 'evicted_keys')):sub(1, 16)
end
`;

const READ_SCOPE = `${SCOPE}
if redis.call('EXPIRE', KEYS[1], 604800) == 0 then redis.call('SET', KEYS[1], ARGV[1], 'EX', 604800) end
return scope()`;

const MARK = `${SCOPE}
if scope() ~= ARGV[1] then return 0 end
return redis.call('SET', KEYS[2], '', 'NX', 'PX', ARGV[2]) and 1 or 0`;

/** The guard, and what keeps its scope current. */
export function sharedReplayGuard(
  link: Link,
  vault: Vault,
): { guard: ReplayGuard; refresh(): Promise<void> } {
  const epoch = vault.name("epoch", "");
  const fresh = (): string => toHex(defaultRandom(8));
  // Until Redis has been asked, a scope that it will never agree to.
  let scope = fresh();
  return {
    guard: {
      get scope() {
        return scope;
      },
      async claim(id, milliseconds) {
        const keys = [epoch, vault.name("early-data", id)];
        const answer = link.run(MARK, keys, [scope, Math.ceil(milliseconds)]);
        return (await answer.catch(() => 0)) === 1;
      },
    },
    async refresh() {
      scope = String(await link.run(READ_SCOPE, [epoch], [fresh()], true));
    },
  };
}
