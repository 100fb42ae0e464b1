import { MBEDTLS_PEM_PARSE_C } from "@tinsel/config";
import { checkBytes, copyBytes, fail, messageOf, printable, readText } from "@tinsel/core";
import { fromBase64, toBase64 } from "./base64.ts";
import { fromPublicBase64 } from "./public-base64.ts";
import { TAG_SEQUENCE } from "./tags.ts";

/** One object of a file. It is decoded on demand, so a bad block spoils no other. */
export interface PemBlock {
  /** What follows BEGIN, such as `"CERTIFICATE"`. Empty for DER and for base64 without armour. */
  readonly label: string;
  /** RFC 1421 headers. A legacy encrypted key has `Proc-Type` and `DEK-Info`. */
  readonly headers: ReadonlyMap<string, string>;
  /** The line of the file on which the block starts, from 1. */
  readonly line: number;
  /** The block's bytes, in a new array that the caller may wipe. */
  decode(): Uint8Array;
}

/** The most that a file may hold: bytes, or characters of a string. */
const MAX_FILE = 64 << 20;

/** What editors, mail, JSON, shells and C string literals leave between base64 digits. */
const FILLER = /[\s"'`>\\\u200b]+/g;

/** Blocks that hold no secret. */
const PUBLIC_LABELS = /CERTIFICATE|CRL/;

const fromLooseBase64 = (text: string): Uint8Array => fromBase64(text.replace(FILLER, ""));

function checkFile<T extends string | Uint8Array>(file: T): T {
  if ((typeof file === "string" ? file : checkBytes(file, "The file")).length > MAX_FILE) {
    fail("MBEDTLS_ERR_PEM_BAD_INPUT_DATA", "The file is larger than the limit of 64 MiB.");
  }
  return file;
}

/** A file's text, with the escapes undone that JSON and environment variables leave in it. */
function textOf(file: string | Uint8Array): string {
  const text = readText(file);
  if (!text.includes("\\")) return text;
  return text.replace(/\\{1,4}(?:[rnt]|u(00[0-7][\da-fA-F]))/g, (sequence, code) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : sequence.endsWith("n") ? "\n" : " ",
  );
}

function block(label: string, line: number, text: string, closed: boolean): PemBlock {
  const headers = new Map<string, string>();
  // The two headers of a key stop at a space, in case the file has lost its line breaks.
  const header = /[\s">\\]*(?:(Proc-Type|DEK-Info): *([\w,-]*)|([\w-]+):(.*))/y;
  let start = 0;
  for (let found = header.exec(text); found; found = header.exec(text)) {
    headers.set(found[1] ?? found[3], found[2] ?? found[4].trim());
    start = header.lastIndex;
  }
  const refuse = (fault: "INVALID_DATA" | "BAD_INPUT_DATA", says: string, cause?: unknown): never =>
    fail(
      `MBEDTLS_ERR_PEM_${fault}`,
      `The ${label || "base64"} block on line ${line} ${says}`,
      cause,
    );
  const decode = (): Uint8Array => {
    if (!closed) refuse("INVALID_DATA", "has no matching END line.");
    const body = text.slice(start);
    let bytes: Uint8Array;
    try {
      bytes = PUBLIC_LABELS.test(label)
        ? fromPublicBase64(body, fromLooseBase64)
        : fromLooseBase64(body);
    } catch (error) {
      return refuse("INVALID_DATA", `is damaged. ${messageOf(error)}`, error);
    }
    return bytes.length ? bytes : refuse("BAD_INPUT_DATA", "is empty.");
  };
  return { label, headers, line, decode };
}

function blocksOf(text: string): PemBlock[] {
  const blocks: PemBlock[] = [];
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf("\n");
  let open: { label: string; line: number; start: number } | undefined;
  const close = (end: number, closed: boolean): void => {
    if (open) blocks.push(block(open.label, open.line, text.slice(open.start, end), closed));
    open = undefined;
  };
  // Word processors turn runs of hyphens into dashes.
  const plain = text.replace(/[\u2010-\u2015]/g, "-");
  const armour = /-{1,5} ?(BEGIN|END)\s([A-Z\d][A-Z\d #.\xa0]{0,63})-{1,5}/y;
  for (let at = plain.indexOf("-"); at >= 0; at = plain.indexOf("-", at + 1)) {
    armour.lastIndex = at;
    const found = armour.exec(plain);
    if (!found) continue;
    const label = found[2].replace(/\xa0/g, " ").trim();
    close(at, found[1] === "END" && label === open?.label);
    if (found[1] === "BEGIN") {
      for (; lineEnd >= 0 && lineEnd < at; lineEnd = text.indexOf("\n", lineStart)) {
        lineStart = lineEnd + 1;
        line++;
      }
      const isComment = /^\s*#/.test(text.slice(lineStart, Math.min(at, lineStart + 80)));
      if (!isComment) open = { label, line, start: armour.lastIndex };
    }
    at = armour.lastIndex - 1;
  }
  close(text.length, false);
  return blocks;
}

/**
 * The PEM blocks of a file (RFC 7468), however it was saved: in any encoding, indented, quoted, on
 * one line, with `\n` spelt out, or among other text. A `#` before BEGIN comments a block out.
 */
export function readPem(file: string | Uint8Array): PemBlock[] {
  return blocksOf(textOf(checkFile(file)));
}

/** Does this start as a SEQUENCE does, and as no text can? */
function looksLikeDer(bytes: Uint8Array): boolean {
  const length = bytes[1];
  return bytes[0] === TAG_SEQUENCE && (length === bytes.length - 2 || length >> 3 === 0x10);
}

/**
 * The objects of a file that is DER, PEM or base64 without armour. Bytes that are none of them come
 * back as DER, for their parser to refuse, and such a string gives no blocks. A build without
 * `MBEDTLS_PEM_PARSE_C` reads only DER.
 */
export function readBlocks(file: string | Uint8Array): PemBlock[] {
  const bytes = typeof checkFile(file) === "string" ? undefined : (file as Uint8Array);
  if (MBEDTLS_PEM_PARSE_C && !(bytes && looksLikeDer(bytes))) {
    const text = textOf(file);
    const blocks = blocksOf(text);
    if (blocks.length) return blocks;
    // The tag of a SEQUENCE makes the first digit an M.
    if (/^M[\w+/=]{15,}$/.test(text.replace(FILLER, ""))) return [block("", 1, text, true)];
  }
  if (bytes) return [{ label: "", headers: new Map(), line: 1, decode: () => copyBytes(bytes) }];
  if (MBEDTLS_PEM_PARSE_C) return [];
  return fail(
    "MBEDTLS_ERR_PEM_FEATURE_UNAVAILABLE",
    "This build reads only DER. Pass bytes, or define MBEDTLS_PEM_PARSE_C.",
  );
}

/** A PEM block with lines of 64 characters, ending in a line break. */
export function writePem(label: string, der: Uint8Array): string {
  if (!/^[A-Z\d][A-Z\d #.]{0,63}$/.test(label)) {
    fail("MBEDTLS_ERR_PEM_BAD_INPUT_DATA", `"${printable(label)}" is not a PEM label.`);
  }
  const lines = toBase64(der).replace(/.{1,64}/g, "$&\n");
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}
