// Finding a key in a file. Labels only pick the block: its structure says what it is, since people
// paste keys between the wrong lines.
import {
  DerReader,
  type PemBlock,
  readBlocks,
  TAG_BIT_STRING,
  TAG_INTEGER,
  TAG_OCTET_STRING,
  TAG_SEQUENCE,
} from "@tinsel/asn1";
import { isBytes, printable, TinselError } from "@tinsel/core";
import { badInput, invalidFormat } from "../errors.ts";

/** What a piece of DER is. The last three stand as they do in a message. */
export type Structure =
  | "rsa"
  | "sec1"
  | "pkcs8"
  | "encrypted"
  | "spki"
  | "rsa-public"
  | "a certificate"
  | "a certificate, request or CRL"
  | "a PKCS#12 bundle";

/** Room for a key among a bundle of certificates. */
export const MAX_FILE: number = 1 << 20;
/** Several times an RSA key of 16,384 bits. */
const MAX_KEY = 1 << 16;

/** Throws unless this is text or bytes within the limit. */
export function checkFile(file: string | Uint8Array): void {
  if (typeof file !== "string" && !isBytes(file))
    badInput("A key file is a string or a Uint8Array.");
  if (!file.length) invalidFormat("The key file is empty.");
  if (file.length > MAX_FILE) invalidFormat("The key file is larger than the limit of 1 MiB.");
}

/** Refuses a file that holds something else. Where that is the key's other half, the cause says so. */
export function notAKey(found: string, wanted: string): never {
  const message = `This is ${found}, not a ${wanted} key.`;
  const otherHalf = found.endsWith(" key");
  return invalidFormat(
    message,
    otherHalf ? new TinselError("MBEDTLS_ERR_PK_TYPE_MISMATCH", message) : undefined,
  );
}

/** The first block with a key of the wanted half, or without a label. */
export function findBlock(file: string | Uint8Array, wanted: "private" | "public"): PemBlock {
  const blocks = readBlocks(file);
  const ending = `${wanted.toUpperCase()} KEY`;
  const block = blocks.find(({ label }) => !label || label.endsWith(ending));
  if (block?.label.includes("SSH")) {
    invalidFormat("This is an OpenSSH key. Convert a copy of it with `ssh-keygen -p -m pkcs8`.");
  }
  if (block) return block;
  if (!blocks.length)
    invalidFormat(
      `There is no ${wanted} key here in PEM, DER or JWK. Pass a file's contents, not its name.`,
    );
  const { label } = blocks[0];
  const known = /^CERTIFICATE$|(PUBLIC|PRIVATE) KEY$/.exec(label);
  return notAKey(
    known ? `a ${known[0].toLowerCase()}` : `a block labelled ${printable(label)}`,
    wanted,
  );
}

/** Tells the structures apart by their first fields. */
export function structureOf(der: Uint8Array): Structure {
  if (der.length > MAX_KEY) invalidFormat("The key is larger than the limit of 64 KiB.");
  if (der[0] !== TAG_SEQUENCE) invalidFormat("There is no key here in PEM, DER or JWK.");
  const fields = new DerReader(new DerReader(der).contents());
  const [first, second] = [fields.element(), fields.element()];
  if (first.tag === TAG_INTEGER) {
    if (second.tag === TAG_INTEGER) return fields.more ? "rsa" : "rsa-public";
    if (second.tag === TAG_OCTET_STRING) return "sec1";
    return first.contents[0] === 3 ? "a PKCS#12 bundle" : "pkcs8";
  }
  if (second.tag === TAG_OCTET_STRING) return "encrypted";
  if (second.tag === TAG_BIT_STRING) return "spki";
  if (second.tag !== TAG_SEQUENCE) invalidFormat("This DER is no key.");
  // Only a certificate starts with an explicit version.
  return first.contents[0] > 127 ? "a certificate" : "a certificate, request or CRL";
}
