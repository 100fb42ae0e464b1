// Pre-shared keys, from `--psk` and `--psk-file`.
import { fail, fromHex, printable, readText } from "@tinsel/core";
import { readInput } from "../../files.ts";
import { UsageError } from "../../output.ts";
import type { SharedFlags } from "./options.ts";

/** `identity:hex`, where the identity may have colons of its own. */
function parsePsk(text: string): [string, Uint8Array] | undefined {
  const [, identity, hex] = /^(.+):\s*(?:0x)?((?:[\da-f]{2})+)$/i.exec(text) ?? [];
  return hex ? [identity, fromHex(hex)] : undefined;
}

function pskFileEntries(path: string): [string, Uint8Array][] {
  const entries = new Map<string, Uint8Array>();
  const refuse = (where: string, what: string): never =>
    fail("MBEDTLS_ERR_SSL_BAD_CONFIG", `${printable(path)}${where}: ${what}.`);
  for (const [i, text] of readText(readInput(path)).split("\n").entries()) {
    const line = text.trim();
    if (line === "" || line.startsWith("#")) continue;
    const [identity, key] =
      parsePsk(line) ?? refuse(`:${i + 1}`, "a line must be an identity, a colon and a key in hex");
    if (entries.has(identity)) refuse(`:${i + 1}`, `"${printable(identity)}" has a key already`);
    entries.set(identity, key);
  }
  return entries.size > 0 ? [...entries] : refuse("", "the file holds no key");
}

/** The pre-shared keys of `--psk-file` and `--psk`, by identity. */
export function readPsks({ psk = [], pskFile }: SharedFlags): Map<string, Uint8Array> {
  const keys = new Map(pskFile === undefined ? [] : pskFileEntries(pskFile));
  for (const text of psk) {
    const entry = parsePsk(text);
    // Commander would repeat the key in its own message.
    if (!entry) throw new UsageError("--psk takes an identity, a colon and a key in hex.");
    keys.set(...entry);
  }
  return keys;
}
