// `openssl s_server` on loopback, for one connection, which must show a certificate from the CA.
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateKey, writePrivateKey } from "@tinsel/pk";
import { createCertificate, toPem } from "@tinsel/x509";
import type { Identity } from "./provision.ts";

export interface Server extends Disposable {
  readonly port: number;
}

export function startServer(folder: string, ca: Identity, name: string): Promise<Server> {
  using key = generateKey();
  const certificate = createCertificate({
    subject: { CN: name },
    altNames: [name],
    publicKey: key.publicKey,
    issuer: ca.certificate,
    signer: ca.key,
  });
  writeFileSync(join(folder, "server.pem"), toPem(certificate) + writePrivateKey(key));
  writeFileSync(join(folder, "ca.pem"), toPem(ca.certificate));
  const args =
    "s_server -accept 127.0.0.1:0 -naccept 1 -www -cert server.pem -CAfile ca.pem -Verify 1 -verify_return_error";
  const child = spawn("openssl", args.split(" "), { cwd: folder, timeout: 120_000 });
  return new Promise((resolve, reject) => {
    let output = "";
    child.on("error", reject);
    child.on("exit", () => reject(new Error(`openssl s_server stopped: ${output}`)));
    child.stderr.on("data", (text) => {
      output += text;
    });
    child.stdout.on("data", (text) => {
      output += text;
      const [, port] = /ACCEPT \S+:(\d+)\s/.exec(output) ?? [];
      if (port) resolve({ port: Number(port), [Symbol.dispose]: () => void child.kill() });
    });
  });
}
