// Stateless cookies (RFC 6347, 4.2.1): a client shows that it can be reached before it costs anything.
import { MBEDTLS_SSL_COOKIE_TIMEOUT } from "@tinsel/config";
import { briefBytes, copyBytes, equalBytes } from "@tinsel/core";
import { hmac } from "@tinsel/md";
import { ownHash } from "../own-hash.ts";
import { plaintext } from "../record/protection.ts";
import { HANDSHAKE } from "../wire/content-types.ts";
import { DTLS_1_0 } from "../wire/hello.ts";
import { CLIENT_HELLO, HELLO_VERIFY_REQUEST } from "../wire/message-types.ts";
import { uintAt } from "../wire/reader.ts";
import { join, u16, u32, vector } from "../wire/writer.ts";
import { type DtlsRecord, readFragments, writeFragment } from "./records.ts";
import { Sender } from "./sender.ts";

const TIME = 4;
const MAC = 16;
/** The version and the random. */
const HELLO_START = 34;

/** What the first fragment of a ClientHello tells, which is all that a cookie depends on. */
export interface HelloStart {
  readonly recordNumber: number;
  readonly messageNumber: number;
  readonly random: Uint8Array;
  readonly cookie: Uint8Array;
}

export function readHelloStart(record: DtlsRecord): HelloStart | undefined {
  if (record.type !== HANDSHAKE || record.epoch || record.fragment[0] !== CLIENT_HELLO)
    return undefined;
  const [fragment] = readFragments(record.fragment);
  if (!fragment || fragment.offset) return undefined;
  const { data } = fragment;
  const cookieAt = HELLO_START + 2 + data[HELLO_START];
  const end = cookieAt + data[cookieAt - 1];
  // A length read beyond the fragment is NaN, and fails this too.
  if (!(end <= data.length)) return undefined;
  return {
    recordNumber: record.sequence,
    messageNumber: fragment.sequence,
    random: data.subarray(2, HELLO_START),
    cookie: data.subarray(cookieAt, end),
  };
}

function cookieOf(
  secret: Uint8Array,
  seconds: number,
  hello: HelloStart,
  address: string,
): Uint8Array {
  const time = join(u32(seconds));
  const mac = hmac(ownHash, secret, [time, hello.random, address], briefBytes(ownHash.size));
  return join(time, mac.subarray(0, MAC));
}

/**
 * `undefined` if the hello has a good cookie. Otherwise the HelloVerifyRequest to answer it with,
 * whose 48 bytes are fewer than any hello that gets this far.
 */
export function challenge(
  secret: Uint8Array,
  now: number,
  hello: HelloStart,
  address: string,
): Uint8Array | undefined {
  const seconds = Math.floor(now / 1000);
  if (hello.cookie.length === TIME + MAC) {
    const issued = uintAt(hello.cookie, 0, TIME);
    // Either way, since another machine's clock may be ahead.
    const fresh =
      !MBEDTLS_SSL_COOKIE_TIMEOUT || Math.abs((seconds - issued) | 0) <= MBEDTLS_SSL_COOKIE_TIMEOUT;
    if (fresh && equalBytes(hello.cookie, cookieOf(secret, issued, hello, address)))
      return undefined;
  }
  const data = join(u16(DTLS_1_0), vector(1, cookieOf(secret, seconds, hello, address)));
  const sender = new Sender(0, plaintext);
  sender.version = DTLS_1_0;
  sender.sequence = hello.recordNumber;
  const message = {
    type: HELLO_VERIFY_REQUEST,
    length: data.length,
    sequence: hello.messageNumber,
    offset: 0,
    data,
  };
  return copyBytes(sender.seal(HANDSHAKE, writeFragment(message)));
}
