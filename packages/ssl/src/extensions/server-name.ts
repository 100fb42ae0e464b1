import { EMPTY, fromLatin1, printable, type Task, toUtf8, wait } from "@tinsel/core";
import { credentialsFor } from "../certificates/credentials.ts";
import { abort, badConfig, illegal } from "../errors.ts";
import type { ServerPeer } from "../handshake/peer.ts";
import { UNRECOGNIZED_NAME } from "../wire/alert-types.ts";
import { SERVER_NAME } from "../wire/extension-types.ts";
import { parseExtension } from "../wire/extensions.ts";
import type { ClientHello } from "../wire/hello.ts";
import { join, vector } from "../wire/writer.ts";
import type { Extension } from "./extension.ts";

const HOST_NAME = 0;
/** Colons are for clients that send an IPv6 address, though they should not. */
const NAME = /^[\w.:-]{1,255}$/;
const ADDRESS = /^[\d.]+$|:/;

/** Takes the name from the hello, and lets the `sni` option choose credentials by it. */
export function* chooseByName(peer: ServerPeer, hello: ClientHello): Task<void> {
  const names = parseExtension(hello.extensions, SERVER_NAME, (body) =>
    body.list(2, (item) => ({ type: item.uint(1), name: fromLatin1(item.vector(2, 1)) })),
  )?.filter(({ type }) => type === HOST_NAME);
  if (!names?.length) return;
  if (names.length > 1 || !NAME.test(names[0].name)) illegal("a server name that is no host name");
  const name = names[0].name.toLowerCase().replace(/\.+$/, "");
  peer.serverName = name;

  const chosen = yield* wait(peer.settings.options.sni?.(name));
  if (chosen === false) {
    abort(
      UNRECOGNIZED_NAME,
      `The client asked for ${name}, which is not served.`,
      "UNRECOGNIZED_NAME",
    );
  }
  if (chosen) peer.credentials = credentialsFor(peer.settings, chosen);
}

/** RFC 6066, section 3. */
export const serverName: Extension = {
  type: SERVER_NAME,
  tls13: true,
  offer({ serverName: name }) {
    if (!name || ADDRESS.test(name)) return undefined;
    if (!NAME.test(name)) {
      badConfig(
        `serverName "${printable(name)}" is no host name. Write other scripts in punycode.`,
      );
    }
    return vector(2, join([HOST_NAME], vector(2, toUtf8(name.replace(/\.$/, "")))));
  },
  answer(peer, body) {
    body.bytes(body.left);
    return !!peer.serverName && !(peer.resumed && peer.version === "1.2") && EMPTY;
  },
  accept() {},
};
