import { SIGNATURE_ALGORITHMS } from "../wire/extension-types.ts";
import { parseExtension, type Received } from "../wire/extensions.ts";
import { idList } from "../wire/writer.ts";
import type { Extension } from "./extension.ts";

export function peerSchemes(extensions: Received): number[] | undefined {
  return parseExtension(extensions, SIGNATURE_ALGORITHMS, (body) => body.ids());
}

/** RFC 8446, 4.2.3. */
export const signatureAlgorithms: Extension = {
  type: SIGNATURE_ALGORITHMS,
  tls13: true,
  offer: ({ settings }) =>
    settings.certificates && settings.schemes.length > 0 && idList(settings.schemes),
};
