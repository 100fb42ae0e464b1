import { concat, copyBytes, EMPTY, equalBytes } from "@tinsel/core";
import type { SrtpKeys } from "../connection-types.ts";
import { badConfig, illegal } from "../errors.ts";
import type { Established } from "../handshake/established.ts";
import type { Peer } from "../handshake/peer.ts";
import type { SrtpProfile } from "../options.ts";
import { USE_SRTP } from "../wire/extension-types.ts";
import { idList, vector } from "../wire/writer.ts";
import type { Extension } from "./extension.ts";

/** The id, and the lengths of the master key and salt (RFC 5764, 4.1.2, and RFC 7714, 14.2). */
const PROFILES: Readonly<Record<SrtpProfile, readonly [number, number, number]>> = {
  SRTP_AES128_CM_HMAC_SHA1_80: [1, 16, 14],
  SRTP_AES128_CM_HMAC_SHA1_32: [2, 16, 14],
  // These encrypt nothing, but derive their authentication keys like the two above.
  SRTP_NULL_HMAC_SHA1_80: [5, 16, 14],
  SRTP_NULL_HMAC_SHA1_32: [6, 16, 14],
  SRTP_AEAD_AES_128_GCM: [7, 16, 12],
  SRTP_AEAD_AES_256_GCM: [8, 32, 12],
};

export type Srtp = Omit<SrtpKeys, "keys">;

export function checkSrtpProfile(name: string): SrtpProfile {
  const known = Object.keys(PROFILES) as SrtpProfile[];
  return (
    known.find((profile) => profile === name) ??
    badConfig(`The SRTP profiles are ${known.join(", ")}.`)
  );
}

function ourProfiles({ settings }: Peer): readonly SrtpProfile[] {
  return settings.options.srtp?.profiles ?? [];
}

const idOf = (profile: SrtpProfile): number => PROFILES[profile][0];

function write(profiles: readonly SrtpProfile[], mki: Uint8Array = EMPTY): Uint8Array {
  return concat(idList(profiles.map((profile) => ({ id: idOf(profile) }))), vector(1, mki));
}

/** RFC 5764, 4.2. */
export function srtpKeys(chosen: Srtp, exportKey: Established["exportKey"]): SrtpKeys {
  const [, key, salt] = PROFILES[chosen.profile];
  return {
    ...chosen,
    keys() {
      const block = exportKey("EXTRACTOR-dtls_srtp", 2 * (key + salt));
      return {
        clientKey: block.subarray(0, key),
        serverKey: block.subarray(key, 2 * key),
        clientSalt: block.subarray(2 * key, -salt),
        serverSalt: block.subarray(-salt),
      };
    },
  };
}

/** RFC 5764, 4.1. */
export const srtp: Extension = {
  type: USE_SRTP,
  check({ srtp: given }, dtls) {
    if (given && !(dtls && Array.isArray(given.profiles)))
      badConfig("srtp needs DTLS and a list of `profiles`.");
    given?.profiles.forEach(checkSrtpProfile);
  },
  offer: (peer) =>
    ourProfiles(peer).length > 0 && write(ourProfiles(peer), peer.settings.options.srtp?.mki),
  answer(peer, body) {
    const theirs = body.ids();
    const mki = copyBytes(body.vector(1));
    const profile = ourProfiles(peer).find((ours) => theirs.includes(idOf(ours)));
    peer.srtp = profile && { profile, mki };
    return profile && write([profile], mki);
  },
  accept(peer, body) {
    const theirs = body.ids();
    body.check(theirs.length === 1);
    const mki = copyBytes(body.vector(1));
    const profile = ourProfiles(peer).find((ours) => theirs[0] === idOf(ours));
    if (!profile || (mki.length && !equalBytes(mki, peer.settings.options.srtp?.mki ?? EMPTY))) {
      illegal("an SRTP profile or MKI that was not offered");
    }
    peer.srtp = { profile, mki };
  },
};
