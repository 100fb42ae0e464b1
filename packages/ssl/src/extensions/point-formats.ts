import { illegal } from "../errors.ts";
import { EC_POINT_FORMATS } from "../wire/extension-types.ts";
import type { Reader } from "../wire/reader.ts";
import type { Extension } from "./extension.ts";

const UNCOMPRESSED = 0;
const ONLY_UNCOMPRESSED = [1, 0];

function check(body: Reader): void {
  if (!body.vector(1, 1).includes(UNCOMPRESSED)) illegal("point formats without the uncompressed");
}

/** RFC 8422, 5.1.2. */
export const pointFormats: Extension = {
  type: EC_POINT_FORMATS,
  offer: () => ONLY_UNCOMPRESSED,
  answer(peer, body) {
    check(body);
    return /^EC/.test(peer.suite.exchange?.name ?? "") && ONLY_UNCOMPRESSED;
  },
  accept: (_, body) => check(body),
};
