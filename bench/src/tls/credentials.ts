import { execFileSync } from "node:child_process";

/** A certificate and its key, as PEM. */
export interface Credentials {
  readonly cert: string;
  readonly key: string;
}

/** The key of every DTLS device in the benchmarks. */
export const PSK: Uint8Array = new Uint8Array(16).fill(7);

/** A new self-signed P-256 certificate for localhost. */
export function createCredentials(): Credentials {
  const key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout -";
  const names = "-subj /CN=localhost -addext subjectAltName=DNS:localhost,IP:127.0.0.1";
  const args = `req -x509 -days 2 ${key} ${names}`.split(" ");
  const pem = execFileSync("openssl", args, { encoding: "utf8", stdio: "pipe" });
  const split = pem.indexOf("-----BEGIN CERTIFICATE");
  return { key: pem.slice(0, split), cert: pem.slice(split) };
}
