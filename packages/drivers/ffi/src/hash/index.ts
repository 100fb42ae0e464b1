import type { HashDriver } from "@tinsel/core";
import { blockFunction } from "./blocks.ts";
import { evpHash } from "./evp.ts";

/** Asks `find` once for each name: what it binds or fetches lasts as long as the process. */
function remembered<T>(find: (name: string) => T | undefined): (name: string) => T | undefined {
  const found = new Map<string, T | undefined>();
  return (name) => {
    if (!found.has(name)) found.set(name, find(name));
    return found.get(name);
  };
}

/** Every hash: by its block function where libcrypto exports one, and otherwise through EVP. */
export function hashDriver(): HashDriver {
  const compression = remembered(blockFunction);
  return {
    compression,
    hash: remembered((name) => (compression(name) ? undefined : evpHash(name))),
  };
}
