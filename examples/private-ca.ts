// A CA, a server certificate and a device certificate, written to a folder.
//   bun examples/private-ca.ts certs
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateKey, type LocalPrivateKey, writePrivateKey } from "@tinsel/pk";
import { type Certificate, createCertificate, toPem } from "@tinsel/x509";

const folder = process.argv[2] ?? "certs";
mkdirSync(folder, { recursive: true });

function save(name: string, cert: Certificate, key: LocalPrivateKey): void {
  // "wx" refuses to replace a key that is there.
  writeFileSync(join(folder, `${name}.key`), writePrivateKey(key), { mode: 0o600, flag: "wx" });
  writeFileSync(join(folder, `${name}.crt`), toPem(cert));
  console.log(`${name}.crt is for ${cert.subject}`);
}

using signer = generateKey();
const issuer = createCertificate({
  subject: { CN: "Example CA" },
  ca: true,
  pathLength: 0,
  signer,
});
save("ca", issuer, signer);

for (const [name, CN, purpose, altNames] of [
  ["server", "localhost", "serverAuth", ["localhost", "127.0.0.1"]],
  ["device", "device-0001", "clientAuth", undefined],
] as const) {
  using key = generateKey();
  const { publicKey } = key;
  const details = { subject: { CN }, altNames, extendedKeyUsage: [purpose] };
  save(name, createCertificate({ ...details, publicKey, issuer, signer }), key);
}
