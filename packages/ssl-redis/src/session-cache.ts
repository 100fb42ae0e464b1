import { wipe } from "@tinsel/core";
import type { SessionCache } from "@tinsel/ssl";
import type { Link } from "./link.ts";
import type { Vault } from "./vault.ts";

/** Anyone can make a session, so they share a fixed number of places and cannot fill Redis. */
export function sharedSessionCache(
  link: Link,
  vault: Vault,
  lifetime: number,
  places: number,
): SessionCache {
  const name = (id: string): string => vault.name("session", id, places);
  return {
    lifetime,
    get: async (id) => vault.open("session", id, await link.send(["GET", name(id)])),
    async set(id, session) {
      const sealed = vault.seal("session", id, session, 1000 * lifetime);
      wipe(session);
      await link.send(["SET", name(id), sealed, "EX", lifetime]);
    },
    async delete(id) {
      await link.send(["DEL", name(id)]);
    },
  };
}
