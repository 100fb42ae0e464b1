// Small hierarchies for the tests.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateKey } from "@tinsel/pk";
import { needProgram, run, scratchFolder } from "@tinsel/workspace/testing";
import { createCertificate, toPem, verdictError, verifyChain } from "@tinsel/x509";

export const DAY = 86_400_000;

/** A certificate with its key. Without `parent` it signs itself. */
export function issue(name, parent?, { key = generateKey(), ...options } = {}) {
  const subject = typeof name === "string" && !name.includes("=") ? { CN: name } : name;
  const certificate = createCertificate({
    subject,
    publicKey: key.publicKey,
    signer: parent?.key ?? key,
    issuer: parent?.certificate,
    ...options,
  });
  return { certificate, key };
}

export const issueCa = (name, parent?, options = {}) =>
  issue(name, parent, { ca: true, ...options });

export const expired = () => ({ notBefore: Date.now() - 9 * DAY, notAfter: Date.now() - DAY });

/** Verifies what `issue` made, by default against this root. */
export const verifierFor =
  (root) =>
  (chain, options = {}) =>
    verifyChain(
      chain.map((it) => it.certificate),
      { ca: root.certificate, ...options },
    );

export const wordsOf = (verdict) => verdictError(verdict).message;

/** A scratch folder, and the `openssl` command. An argument `@name` is a file in that folder. */
export function workbench(context) {
  const folder = scratchFolder(context);
  const path = (name) => join(folder, name);
  const command = (program) => (line, input?) =>
    run(
      needProgram(context, program),
      (Array.isArray(line) ? line : line.split(" ")).map((it) =>
        it[0] === "@" ? path(it.slice(1)) : it,
      ),
      input,
    );
  const save = (name, data) =>
    writeFileSync(
      path(name),
      typeof data === "string" || ArrayBuffer.isView(data) ? data : toPem(data),
    );
  return { path, save, openssl: command("openssl"), certtool: command("certtool") };
}
