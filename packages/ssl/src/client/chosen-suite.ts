import { illegal } from "../errors.ts";
import type { Peer } from "../handshake/peer.ts";
import type { Version } from "../options.ts";
import { versionOf } from "../settings.ts";
import { suiteById } from "../suites/suites.ts";
import { hex16 } from "../wire/names.ts";

/** Takes the server's version and suite, if we offered that suite for that version. */
export function acceptSuite(peer: Peer, version: Version, id: number): void {
  const suite = suiteById(id, peer.settings.suites);
  if (!suite || versionOf(suite) !== version) illegal(`suite ${hex16(id)}, which was not offered`);
  peer.version = version;
  peer.suite = suite;
}
