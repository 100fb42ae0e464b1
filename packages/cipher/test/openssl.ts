// OpenSSL as a second opinion. Node's `node:crypto` is OpenSSL; Bun's and Deno's are not.
import { concat, fromHex, toHex } from "@tinsel/core";
import { run } from "./helpers.ts";

const SCRIPT = `
const { createCipheriv } = require("node:crypto");
const bytes = (hex) => Buffer.from(hex, "hex");
const answers = JSON.parse(require("node:fs").readFileSync(0, "utf8")).map((ask) => {
  const iv = ask.iv ? bytes(ask.iv) : null;
  const cipher = createCipheriv(ask.name, bytes(ask.key), iv, { authTagLength: ask.tagLength });
  const text = bytes(ask.text);
  if (ask.tagLength) cipher.setAAD(bytes(ask.aad), { plaintextLength: text.length });
  else cipher.setAutoPadding(Boolean(ask.padded));
  const parts = [cipher.update(text), cipher.final()];
  return Buffer.concat(ask.tagLength ? [...parts, cipher.getAuthTag()] : parts).toString("hex");
});
process.stdout.write(JSON.stringify(answers));`;

export interface Question {
  readonly name: string;
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
  readonly text: Uint8Array;
  readonly aad?: Uint8Array;
  readonly tagLength?: number;
  readonly padded?: boolean;
}

/** What OpenSSL encrypts each of these to, with any tag appended. */
export function askOpenssl(node: string, questions: readonly Question[]): Uint8Array[] {
  const asked = questions.map((question) => {
    // OpenSSL's ChaCha20 takes the counter in the IV, and its single DES is three equal keys.
    const { name, key, iv } = question;
    if (name === "CHACHA20") return { ...question, iv: concat([0, 0, 0, 0], iv) };
    if (!/^DES-...$/.test(name)) return { ...question, name: name.replace("CFB128", "CFB") };
    return { ...question, name: name.replace("-", "-EDE3-"), key: concat(key, key, key) };
  });
  const json = JSON.stringify(asked, (_, value) =>
    value instanceof Uint8Array ? toHex(value) : value,
  );
  return JSON.parse(run(node, ["-e", SCRIPT], json).toString()).map(fromHex);
}
