import { groupsFor } from "../groups/group.ts";
import { SUPPORTED_GROUPS } from "../wire/extension-types.ts";
import { parseExtension } from "../wire/extensions.ts";
import type { ClientHello } from "../wire/hello.ts";
import { idList } from "../wire/writer.ts";
import type { Extension } from "./extension.ts";

export function peerGroups(hello: ClientHello): number[] | undefined {
  return parseExtension(hello.extensions, SUPPORTED_GROUPS, (body) => body.ids());
}

/** RFC 8446, 4.2.7. A TLS 1.3 server's answer is only advice for later connections. */
export const supportedGroups: Extension = {
  type: SUPPORTED_GROUPS,
  tls13: true,
  offer: ({ settings }) => settings.groups.length > 0 && idList(settings.groups),
  answer(peer, body) {
    body.ids();
    const ours = groupsFor(peer, "1.3");
    return peer.version === "1.3" && ours.length > 0 && idList(ours);
  },
  accept: (_, body) => void body.ids(),
};
