// Finding libcrypto, and binding a family's functions when it is first used.
import { findHost, type Host } from "./hosts.ts";
import { libraryPaths } from "./locate.ts";
import type { Bound, SymbolTable } from "./symbols.ts";

/** The libcrypto in use. */
export interface Library {
  readonly host: Host;
  readonly path: string;
  readonly version: string;
  /** Empties this thread's error queue. */
  clearErrors(): void;
}

let found: Library | undefined;
let searched = false;

function tryBind<Table extends SymbolTable>(
  host: Host,
  path: string,
  table: Table,
): Bound<Table> | undefined {
  try {
    return host.open(path, table);
  } catch {
    // No such file, or one without these symbols: the built-in engines do the work instead.
    return undefined;
  }
}

function search(): Library | undefined {
  const host = findHost();
  if (!host) return undefined;
  const chosen = host.variable("TINSEL_LIBCRYPTO");
  for (const path of libraryPaths(host.platform, host.arch, chosen)) {
    const c = tryBind(host, path, {
      OPENSSL_version_major: [[], "uint"],
      OPENSSL_version_minor: [[], "uint"],
      OPENSSL_version_patch: [[], "uint"],
      ERR_clear_error: [[], "void"],
    });
    if (c?.OPENSSL_version_major() !== 3) continue;
    const version = `3.${c.OPENSSL_version_minor()}.${c.OPENSSL_version_patch()}`;
    return { host, path, version, clearErrors: c.ERR_clear_error };
  }
  return undefined;
}

/** The library, if this process has one that it may load. It is looked for once. */
export function library(): Library | undefined {
  if (!searched) found = search();
  searched = true;
  return found;
}

/**
 * Declares the C functions that one family needs. The result binds them at its first call, and
 * gives `undefined` if the library or any of them is missing, upon which the family declines.
 *
 * ```ts
 * const symbols = /* @__PURE__ *\/ lazySymbols({ EVP_MD_CTX_new: [[], "pointer"] });
 * const context = symbols()?.EVP_MD_CTX_new();
 * ```
 */
export function lazySymbols<const Table extends SymbolTable>(
  table: Table,
): () => Bound<Table> | undefined {
  let bound: Bound<Table> | undefined;
  let tried = false;
  return () => {
    if (!tried) {
      tried = true;
      const crypto = library();
      bound = crypto && tryBind(crypto.host, crypto.path, table);
    }
    return bound;
  };
}
