import { MBEDTLS_SSL_CIPHERSUITES, MBEDTLS_SSL_PROTO_TLS1_3 } from "@tinsel/config";
import type { Hash } from "@tinsel/md";
import { keyExchanges } from "../key-exchange/table.ts";
import type { KeyExchange } from "../key-exchange/types.ts";
import { cipherNamed, type RecordCipher } from "./ciphers.ts";
import { preference } from "./preference.ts";
import { type SuiteIds, TLS_1_3 } from "./registry.ts";

export interface Suite {
  readonly id: number;
  readonly name: string;
  /** Absent in TLS 1.3. */
  readonly exchange?: KeyExchange;
  readonly cipher: RecordCipher;
  /** Of the transcript and the key derivation. */
  readonly hash: Hash;
}

export type Tls12Suite = Required<Suite>;

let built: readonly Suite[] | undefined;

function build(): readonly Suite[] {
  const byId = new Map<number, Suite>();
  const add = (prefix: string, ids: SuiteIds, exchange?: KeyExchange): void => {
    for (const [name, id] of Object.entries(ids)) {
      const parts = cipherNamed(name);
      if (parts) byId.set(id, { id, name: prefix + name, exchange, ...parts });
    }
  };
  if (MBEDTLS_SSL_PROTO_TLS1_3) add("TLS_", TLS_1_3);
  for (const exchange of keyExchanges()) add(`TLS_${exchange.name}_WITH_`, exchange.ids, exchange);
  return (MBEDTLS_SSL_CIPHERSUITES ?? preference()).flatMap((id) => byId.get(id) ?? []);
}

/** The suites of this build, best first. */
export function suites(): readonly Suite[] {
  built ??= build();
  return built;
}

/** The suites that this build has, best first. The defaults offer only some of them. */
export function ciphersuites(): { id: number; name: string }[] {
  return suites().map(({ id, name }) => ({ id, name }));
}

export function suiteById(id: number, among: readonly Suite[] = suites()): Suite | undefined {
  return among.find((suite) => suite.id === id);
}
