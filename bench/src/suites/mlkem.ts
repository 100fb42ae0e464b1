import { ml_kem768 as noble } from "@noble/post-quantum/ml-kem.js";
import { mlkem768 } from "@tinsel/mlkem";
import { type Comparison, engines, peer, type Setup } from "../index.ts";

/** On `ffi` only SHA-3 runs in libcrypto, whose version 3.0 has no ML-KEM. */
function row(name: string, ours: Setup, theirs: Setup): Comparison {
  return {
    name: `ML-KEM-768 ${name}`,
    entrants: [...engines(ours), peer("noble", theirs)],
    targets: [{ ours: "wasm", peer: "noble", atLeast: 1.5 }],
  };
}

export default function suite(): Comparison[] {
  const seed = new Uint8Array(64).fill(7);
  return [
    row(
      "key generation",
      () => () => mlkem768.generateKeyPair(),
      () => () => noble.keygen(),
    ),
    row(
      "encapsulation",
      () => {
        const { publicKey } = mlkem768.keyPairFrom(seed);
        return () => mlkem768.encapsulate(publicKey);
      },
      () => {
        const { publicKey } = noble.keygen(seed);
        return () => noble.encapsulate(publicKey);
      },
    ),
    row(
      "decapsulation",
      () => {
        const pair = mlkem768.keyPairFrom(seed);
        const { ciphertext } = mlkem768.encapsulate(pair.publicKey);
        return () => pair.decapsulate(ciphertext);
      },
      () => {
        const { publicKey, secretKey } = noble.keygen(seed);
        const { cipherText } = noble.encapsulate(publicKey);
        return () => noble.decapsulate(cipherText, secretKey);
      },
    ),
  ];
}
