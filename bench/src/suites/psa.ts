import { aes, gcm } from "@tinsel/cipher";
import * as psa from "@tinsel/psa-core";
import { type Comparison, engines, peer } from "../index.ts";
import type { Entrant, Runner } from "../suite.ts";

const secret = new Uint8Array(16).fill(7);
const nonce = new Uint8Array(12);
const aad = new Uint8Array(13);
const text = new Uint8Array(16384);

function newKey(): psa.KeyId {
  psa.cryptoInit();
  const attributes = {
    type: psa.KEY_TYPE_AES,
    usage: psa.KEY_USAGE_ENCRYPT,
    algorithm: psa.ALG_GCM,
  };
  return psa.importKey(attributes, secret);
}

const renamed = (suffix: string, entrants: Entrant[]): Entrant[] =>
  entrants.map((entrant) => ({ ...entrant, name: `${entrant.name} ${suffix}` }));

/** Both give their result in a new array, which is all that PSA's call can do. */
function sealing(): Comparison {
  const throughPsa = engines(() => {
    const key = newKey();
    // A key picks its engine when it is first used.
    psa.aeadEncrypt(key, psa.ALG_GCM, nonce, aad, text);
    return () => psa.aeadEncrypt(key, psa.ALG_GCM, nonce, aad, text);
  });
  const direct = engines(() => {
    const aead = gcm(aes, secret);
    return () => aead.seal(nonce, text, aad);
  });
  return {
    name: "AES-128-GCM, 16 KB, through PSA and direct",
    bytes: text.length,
    entrants: [...throughPsa, ...renamed("direct", direct)],
    targets: throughPsa.map(({ name }) => ({ ours: name, peer: `${name} direct`, atLeast: 0.9 })),
  };
}

/** Looks up `touched` keys in turn, in a store of `stored`. */
function lookUps(stored: number, touched: number): () => unknown {
  psa.cryptoFree();
  const keys = Array.from({ length: stored }, newKey);
  // The stride is prime to both sizes, and too long for the processor to prefetch along.
  const order = Int32Array.from({ length: touched }, (_, i) => Number(keys[(i * 7919) % stored]));
  let next = 0;
  return () => psa.getKeyAttributes(order[next++ % touched]);
}

function lookingUp(name: string, touched: number): Comparison {
  // A process has one key store, so each sample fills it anew.
  const entrant = (stored: number): Entrant => {
    const { name, start } = peer(`${stored} keys`, () =>
      lookUps(stored, Math.min(stored, touched)),
    );
    const sample = async (round: number) => ((await start()) as Runner).sample(round);
    return { name, ours: true, start: async () => ({ sample }) };
  };
  return {
    name,
    entrants: [entrant(100), entrant(100_000)],
    targets: [{ ours: "100000 keys", peer: "100 keys" }],
  };
}

export default function suite(): Comparison[] {
  return [
    sealing(),
    lookingUp("key look-up, 100 keys in turn", 100),
    lookingUp("key look-up, all keys in turn", Infinity),
  ];
}
