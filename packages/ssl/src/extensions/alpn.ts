import { equalBytes, fromLatin1, printable, toUtf8 } from "@tinsel/core";
import { abort, badConfig, illegal } from "../errors.ts";
import type { Peer } from "../handshake/peer.ts";
import { NO_APPLICATION_PROTOCOL } from "../wire/alert-types.ts";
import { ALPN } from "../wire/extension-types.ts";
import type { Reader } from "../wire/reader.ts";
import { vector } from "../wire/writer.ts";
import type { Extension } from "./extension.ts";

const write = (names: readonly string[]): Uint8Array =>
  vector(2, ...names.map((name) => vector(1, toUtf8(name))));

const read = (body: Reader): Uint8Array[] => body.list(2, (item) => item.vector(1, 1));

function choose(peer: Peer, theirs: readonly Uint8Array[]): string | undefined {
  peer.alpn = peer.settings.options.alpn?.find((name) => {
    const bytes = toUtf8(name);
    return theirs.some((other) => equalBytes(bytes, other));
  });
  return peer.alpn;
}

/** RFC 7301. */
export const alpn: Extension = {
  type: ALPN,
  tls13: true,
  check({ alpn: names = [] }) {
    const fits = (name: string): boolean =>
      typeof name === "string" && !!name && toUtf8(name).length < 256;
    if (!Array.isArray(names) || !names.every(fits))
      badConfig("alpn must be a list of names of 1 to 255 bytes.");
  },
  offer: ({ settings: { options } }) => !!options.alpn?.length && write(options.alpn),
  answer(peer, body) {
    const theirs = read(body);
    const ours = peer.settings.options.alpn;
    if (!ours?.length) return undefined;
    const chosen = choose(peer, theirs);
    if (chosen) return write([chosen]);
    const offered = printable(theirs.slice(0, 8).map(fromLatin1).join(", "));
    return abort(
      NO_APPLICATION_PROTOCOL,
      `No application protocol in common. The client offered ${offered}. The server has ${ours.join(", ")}.`,
      "NO_APPLICATION_PROTOCOL",
    );
  },
  accept(peer, body) {
    const theirs = read(body);
    body.check(theirs.length === 1);
    if (!choose(peer, theirs)) illegal("an application protocol that was not offered");
  },
};
