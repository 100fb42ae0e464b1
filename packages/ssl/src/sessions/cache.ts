import {
  MBEDTLS_SSL_CACHE_DEFAULT_MAX_ENTRIES,
  MBEDTLS_SSL_CACHE_DEFAULT_TIMEOUT,
} from "@tinsel/config";
import { wipe } from "@tinsel/core";
import { inRange } from "../errors.ts";
import type { SessionCache } from "../options.ts";
import { MAX_LIFETIME } from "./session.ts";

export interface SessionCacheOptions {
  /** Default: `MBEDTLS_SSL_CACHE_DEFAULT_MAX_ENTRIES`. */
  readonly maxEntries?: number;
  /** In seconds. Default: `MBEDTLS_SSL_CACHE_DEFAULT_TIMEOUT`, and never over seven days. */
  readonly lifetime?: number;
}

/** A cache in memory that drops its oldest entry when full. Sessions carry their own expiry. */
export function createSessionCache({
  maxEntries = MBEDTLS_SSL_CACHE_DEFAULT_MAX_ENTRIES,
  lifetime = Math.min(MBEDTLS_SSL_CACHE_DEFAULT_TIMEOUT || MAX_LIFETIME, MAX_LIFETIME),
}: SessionCacheOptions = {}): SessionCache {
  inRange("maxEntries", maxEntries, 0);
  const entries = new Map<string, Uint8Array>();
  const remove = (id: string): void => {
    wipe(entries.get(id));
    entries.delete(id);
  };
  return {
    lifetime: inRange("lifetime", lifetime, 1, MAX_LIFETIME),
    get: (id) => entries.get(id),
    set(id, session) {
      entries.set(id, session);
      if (entries.size > maxEntries) remove(entries.keys().next().value as string);
    },
    delete: remove,
  };
}
