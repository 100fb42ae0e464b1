import { concat } from "@tinsel/core";
import { sha256 } from "@tinsel/md";
import { createDtlsClient } from "@tinsel/ssl";
import { mutateBytes } from "../mutate/bytes.ts";
import { mutateTree } from "../mutate/tree.ts";
import { ensure, type Target } from "../target.ts";
import {
  connect,
  converse,
  EARLY_DATA,
  earlierSession,
  lastingScenario,
} from "../tls/conversation.ts";
import { honestClient, honestServer, listen } from "../tls/ends.ts";
import { contextTree, sessionTree } from "../tls/layouts.ts";
import { Link } from "../tls/link.ts";

const CHECKSUM = 16;

/** A session is damaged in a client's file, or in a server's cache or under its ticket key. */
export const sessions: Target = () => (dice, trial) => {
  const dtls = dice.oneIn(4);
  const scenario = lastingScenario(dice, dtls);
  const saved = earlierSession(scenario, dtls);
  const damage = (bytes?: Uint8Array): Uint8Array | undefined =>
    bytes && mutateTree(dice, sessionTree(bytes));
  const { tickets, sessionCache: cache } = scenario.server;
  ensure(tickets && cache, "the server keeps sessions");
  // The stores that a server makes for itself answer at once.
  const damagedStores = {
    tickets: { ...tickets, open: (bytes: Uint8Array) => damage(tickets.open(bytes) as Uint8Array) },
    sessionCache: { ...cache, get: (id: string) => damage(cache.get(id) as Uint8Array) },
  };
  const atServer = dice.oneIn(2);
  using link = new Link();
  honestServer(link, { ...scenario.server, ...(atServer && damagedStores) }, dtls);
  const own = {
    session: atServer ? saved : damage(saved),
    earlyData: dtls ? undefined : EARLY_DATA,
  };
  trial.attempt(() => honestClient(link, scenario.client, dtls, own));
  converse(dice, trial, link, link.server);
  for (const error of link.client.errors) trial.refusal(error);
  trial.count(link.server.connection?.info?.resumed);
};

/** One side of a DTLS connection is saved, damaged under a good checksum, restored and used. */
export const contexts: Target = () => async (dice, trial) => {
  const scenario = lastingScenario(dice, true);
  using link = connect(scenario, true);
  const side = dice.pick([link.client, link.server]);
  const saved = side.connection?.save?.();
  ensure(saved, "an open connection can be saved");
  const body = mutateTree(dice, contextTree(saved.subarray(0, -CHECKSUM)));
  const damaged = dice.oneIn(8)
    ? mutateBytes(dice, saved)
    : concat(body, sha256(body).subarray(0, CHECKSUM));
  const claim = (): boolean => true;
  side.connection = await trial.parseAsync(() =>
    side === link.client
      ? createDtlsClient({ ...scenario.client, now: link.now }).restore(damaged, claim, side.events)
      : listen(link, scenario.server).restore(damaged, claim),
  );
  if (!side.connection) return;
  trial.attempt(() => side.connection?.info?.srtp?.keys());
  converse(dice, trial, link, side);
};
