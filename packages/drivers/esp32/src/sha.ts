// What the driver and the model both know of SHA.
import { type Compression, dataView, fromHex } from "@tinsel/core";
import { portableSha1, portableSha256, portableSha512 } from "@tinsel/md/portable";
import type { ShaName } from "./chips.ts";

/** FIPS 180-4, section 5.3. */
const INITIAL: Readonly<Record<ShaName, string>> = {
  SHA1: "67452301efcdab8998badcfe10325476c3d2e1f0",
  SHA224: "c1059ed8367cd5073070dd17f70e5939ffc00b316858151164f98fa7befa4fa4",
  SHA256: "6a09e667bb67ae853c6ef372a54ff53a510e527f9b05688c1f83d9ab5be0cd19",
  SHA384:
    "cbbb9d5dc1059ed8629a292a367cd5079159015a3070dd17152fecd8f70e593967332667ffc00b318eb44a8768581511db0c2e0d64f98fa747b5481dbefa4fa4",
  SHA512:
    "6a09e667f3bcc908bb67ae8584caa73b3c6ef372fe94f82ba54ff53a5f1d36f1510e527fade682d19b05688c2b3e6c1f1f83d9abfb41bd6b5be0cd19137e2179",
};

export const isSha = (name: string): name is ShaName => name in INITIAL;

export const initialState = (name: ShaName): Uint8Array => fromHex(INITIAL[name]);

export function portableSha(name: ShaName): Compression {
  if (name === "SHA1") return portableSha1();
  return name === "SHA224" || name === "SHA256" ? portableSha256() : portableSha512();
}

export function stateToBytes(state: Int32Array): Uint8Array {
  const bytes = new Uint8Array(4 * state.length);
  const view = dataView(bytes);
  for (let i = 0; i < state.length; i++) view.setInt32(4 * i, state[i]);
  return bytes;
}

export function stateFromBytes(state: Int32Array, bytes: Uint8Array): Int32Array {
  const view = dataView(bytes);
  for (let i = 0; i < state.length; i++) state[i] = view.getInt32(4 * i);
  return state;
}
