import * as native from "node:crypto";
import { ffdhe2048, generateKeyPair } from "@tinsel/dhm";
import { sha256 } from "@tinsel/md";
import { parsePrivateKey, parsePublicKey } from "@tinsel/pk";
import { type Comparison, engines, mbedtlsBenchmark, opensslKeys, peer } from "../index.ts";

const ALGORITHM = { scheme: "rsa-pkcs1", hash: sha256 } as const;
const TEXT = "a message of thirty-two letters.";

async function loadForge(): Promise<typeof import("node-forge")> {
  return (await import("node-forge")).default;
}

export default function suite(): Comparison[] {
  const { privateKey, publicKey } = native.generateKeyPairSync("rsa", { modulusLength: 2048 });
  const privatePem = String(privateKey.export({ type: "pkcs8", format: "pem" }));
  const publicPem = String(publicKey.export({ type: "spki", format: "pem" }));
  const message = Buffer.from(TEXT);
  const signature = native.sign("sha256", message, privateKey);
  return [
    {
      name: "RSA-2048 sign",
      entrants: [
        ...engines(() => {
          const key = parsePrivateKey(privatePem);
          return () => key.sign(ALGORITHM, message);
        }),
        peer("node-forge", async () => {
          const forge = await loadForge();
          const key = forge.pki.privateKeyFromPem(privatePem);
          return () => key.sign(forge.md.sha256.create().update(TEXT));
        }),
        peer("node:crypto", () => () => native.sign("sha256", message, privateKey)),
        opensslKeys("rsa2048", "sign"),
        mbedtlsBenchmark("rsa", /RSA-2048 *: *(\d+) private/),
      ],
      targets: [
        { ours: "ffi", peer: "openssl", atLeast: 0.85 },
        { ours: "wasm", peer: "node-forge", atLeast: 10 },
      ],
    },
    {
      name: "RSA-2048 verify",
      entrants: [
        ...engines(() => {
          const key = parsePublicKey(publicPem);
          return () => key.verify(ALGORITHM, message, signature);
        }),
        peer("node-forge", async () => {
          const forge = await loadForge();
          const key = forge.pki.publicKeyFromPem(publicPem);
          const bytes = signature.toString("latin1");
          return () => key.verify(forge.md.sha256.create().update(TEXT).digest().bytes(), bytes);
        }),
        peer("node:crypto", () => () => native.verify("sha256", message, publicKey, signature)),
        opensslKeys("rsa2048", "verify"),
        mbedtlsBenchmark("rsa", /RSA-2048 *: *(\d+) +public/),
      ],
      targets: [{ ours: "ffi", peer: "openssl" }],
    },
    {
      name: "ffdhe2048 agreement",
      entrants: [
        ...engines(() => {
          const [ours, theirs] = [generateKeyPair(ffdhe2048), generateKeyPair(ffdhe2048)];
          return () => ours.agree(theirs.publicKey);
        }),
      ],
      targets: [],
    },
  ];
}
