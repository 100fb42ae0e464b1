import { sha384 } from "@tinsel/md";
import { generateKey } from "@tinsel/pk";
import { createCertificate, verifyChain } from "@tinsel/x509";
import { expect, test } from "vitest";

test.each([
  ["ecdsa", {}],
  ["rsa-pss", { type: "rsa", bits: 2048 }],
])("a signer that allows only %s with SHA-384 is asked for that", (scheme, kind) => {
  const key = generateKey(kind);
  const asked = [];
  const signer = {
    publicKey: key.publicKey,
    canSign: (algorithm) => algorithm.scheme === scheme && algorithm.hash === sha384,
    sign: (algorithm, message) => asked.push(algorithm) && key.sign(algorithm, message),
  };
  const ca = createCertificate({ subject: "CN=CA", ca: true, signer });
  expect(asked).toMatchObject([{ scheme, hash: sha384 }]);
  expect(verifyChain(ca, { ca }).ok).toBe(true);
});
