import { MBEDTLS_X509_MAX_FILE_PATH_LEN } from "@tinsel/config";
import { concatAll, fail, messageOf, printable, TinselError } from "@tinsel/core";
import { refuse } from "../errors.ts";
import { type Bundle, parseBundle } from "../parse/certificate.ts";
import { toCrls } from "../parse/crl.ts";
import { parseRequest } from "../parse/request.ts";
import type { CertificateRequest, Crl, ParseOptions } from "../types.ts";

// A static import of a node: module costs Deno some 30 ms at start-up, even in a program that never uses it.
const fs = (): typeof import("node:fs") => process.getBuiltinModule("node:fs");

const MAX_FILE = 64 << 20;
const CHUNK = 256 << 10;

function accessing<T>(path: string | URL, action: () => T): T {
  try {
    return action();
  } catch (error) {
    // PEM that is passed in place of its path may hold a private key too.
    if (String(path).includes("-BEGIN"))
      refuse("FILE_IO_ERROR", "Expected the name of a file, not its contents.");
    return fail(
      "MBEDTLS_ERR_X509_FILE_IO_ERROR",
      printable(`Cannot read ${path}: ${messageOf(error)}`),
      error,
    );
  }
}

/** A file's bytes. It reads in chunks, since a pipe or a device does not tell its size. */
export function readFile(path: string | URL): Uint8Array {
  return accessing(path, () => {
    const { openSync, readSync, closeSync } = fs();
    const file = openSync(path, "r");
    try {
      const chunks: Uint8Array[] = [];
      const buffer = new Uint8Array(CHUNK);
      for (let total = 0, read = readSync(file, buffer); read; read = readSync(file, buffer)) {
        total += read;
        if (total > MAX_FILE) refuse("FILE_IO_ERROR", "It is larger than the limit of 64 MiB.");
        chunks.push(buffer.slice(0, read));
      }
      return concatAll(chunks);
    } finally {
      closeSync(file);
    }
  });
}

/** The path with its links followed. */
export const realPath = (path: string): string => accessing(path, () => fs().realpathSync(path));

/** Is this a regular file, or a link to one? */
export function isFile(path: string): boolean {
  try {
    return fs().statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The paths of the regular files in a folder, in order of name. */
export function filesIn(folder: string): string[] {
  const { join } = process.getBuiltinModule("node:path");
  const names = accessing(folder, () => fs().readdirSync(folder));
  return names
    .sort()
    .map((name) => join(folder, name))
    .filter(isFile);
}

function loadFolder(folder: string, options?: ParseOptions): Bundle {
  const bundles = filesIn(folder).map((file): Bundle => {
    try {
      if (file.length >= MBEDTLS_X509_MAX_FILE_PATH_LEN) {
        refuse("FILE_IO_ERROR", "The path is longer than MBEDTLS_X509_MAX_FILE_PATH_LEN allows.");
      }
      const { certificates, problems } = parseBundle(readFile(file), options);
      return { certificates, problems: problems.map((problem) => ({ ...problem, file })) };
    } catch (error) {
      if (!(error instanceof TinselError)) throw error;
      return { certificates: [], problems: [{ file, line: 1, error }] };
    }
  });
  return {
    certificates: bundles.flatMap((it) => it.certificates),
    problems: bundles.flatMap((it) => it.problems),
  };
}

/** The certificates of a file, or of every file in a folder, read as `parseBundle` does. */
export function loadCertificates(path: string | URL, options?: ParseOptions): Bundle {
  const isFolder = accessing(path, () => fs().statSync(path).isDirectory());
  if (!isFolder) return parseBundle(readFile(path), options);
  const { fileURLToPath } = process.getBuiltinModule("node:url");
  return loadFolder(typeof path === "string" ? path : fileURLToPath(path), options);
}

/** The CRLs of a file. */
export function loadCrls(path: string | URL, options?: ParseOptions): Crl[] {
  return toCrls(readFile(path), options);
}

/** The request in a file. */
export function loadRequest(path: string | URL, options?: ParseOptions): CertificateRequest {
  return parseRequest(readFile(path), options);
}
