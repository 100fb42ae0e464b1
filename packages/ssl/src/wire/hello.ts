import { EMPTY } from "@tinsel/core";
import { illegal } from "../errors.ts";
import { type Outgoing, type Received, readExtensions, writeExtensions } from "./extensions.ts";
import type { Reader } from "./reader.ts";
import { join, type Part, u16, vector } from "./writer.ts";

export const TLS_1_2 = 0x0303;
export const TLS_1_3 = 0x0304;
export const DTLS_1_0 = 0xfeff;
export const DTLS_1_2 = 0xfefd;

/** "DOWNGRD" and 1: ends the random of a TLS 1.3 server that falls back (RFC 8446, 4.1.3). */
export const DOWNGRADE_MARK: readonly number[] = [0x44, 0x4f, 0x57, 0x4e, 0x47, 0x52, 0x44, 1];

interface Hello<Extensions> {
  readonly version: number;
  readonly random: Uint8Array;
  sessionId: Uint8Array;
  readonly extensions: Extensions;
}

export interface ClientHello<Extensions = Received> extends Hello<Extensions> {
  /** In DTLS only. */
  cookie?: Uint8Array;
  readonly suites: readonly number[];
  readonly compression: Uint8Array;
}

export interface ServerHello<Extensions = Received> extends Hello<Extensions> {
  readonly suite: number;
}

function readStart(body: Reader): Omit<Hello<never>, "extensions"> {
  return { version: body.uint(2), random: body.bytes(32), sessionId: body.vector(1, 0, 32) };
}

/** Before TLS 1.3, a hello may end where its extensions would begin. */
function readEnd(body: Reader): Received {
  return body.left ? body.end(readExtensions(body)) : new Map();
}

function write(hello: Hello<Outgoing>, ...middle: readonly Part[]): Uint8Array {
  const { version, random, sessionId, extensions } = hello;
  const end = extensions.size ? writeExtensions(extensions) : EMPTY;
  return join(u16(version), random, [sessionId.length], sessionId, ...middle, end);
}

export function readClientHello(body: Reader, dtls: boolean): ClientHello {
  return {
    ...readStart(body),
    cookie: dtls ? body.vector(1) : undefined,
    suites: body.ids(),
    compression: body.vector(1, 1),
    extensions: readEnd(body),
  };
}

export function writeClientHello(hello: ClientHello<Outgoing>): Uint8Array {
  const cookie = hello.cookie ? vector(1, hello.cookie) : EMPTY;
  return write(hello, cookie, vector(2, ...hello.suites.map(u16)), vector(1, hello.compression));
}

export function readServerHello(body: Reader): ServerHello {
  const start = readStart(body);
  const suite = body.uint(2);
  if (body.uint(1)) illegal("a compression method that was not offered");
  return { ...start, suite, extensions: readEnd(body) };
}

export function writeServerHello(hello: ServerHello<Outgoing>): Uint8Array {
  return write(hello, u16(hello.suite), [0]);
}
