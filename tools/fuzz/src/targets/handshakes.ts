import { equalBytes } from "@tinsel/core";
import type { ConnectOptions } from "@tinsel/ssl";
import type { Dice } from "../dice.ts";
import { mutateTree } from "../mutate/tree.ts";
import { type Case, ensure, type Target } from "../target.ts";
import { converse, EARLY_DATA, earlierSession, lastingScenario } from "../tls/conversation.ts";
import { honestClient, honestServer, rogueClient, rogueServer } from "../tls/ends.ts";
import type { Transport } from "../tls/internals.ts";
import { datagramTree, streamTree } from "../tls/layouts.ts";
import { Link, type Side } from "../tls/link.ts";
import { corrupt } from "../tls/rogue.ts";
import type { Scenario } from "../tls/scenarios.ts";

function maybeResuming(dice: Dice, scenario: Scenario, dtls: boolean): ConnectOptions | undefined {
  const session = dice.oneIn(4) && earlierSession(scenario, dtls);
  return session ? { session, earlyData: dtls ? undefined : EARLY_DATA } : undefined;
}

/** One side is honest, and the other changes its messages before it encrypts them. */
function againstRogue(victim: "client" | "server", dtls: boolean): Case {
  return (dice, trial) => {
    const scenario = lastingScenario(dice, dtls);
    const own = maybeResuming(dice, scenario, dtls);
    const odds = dice.pick([2, 4, 8]);
    const corrupting = (transport: Transport): void => corrupt(transport, dice, odds);
    using link = new Link();
    if (victim === "client") {
      rogueServer(link, scenario.server, dtls, corrupting);
      honestClient(link, scenario.client, dtls, own);
    } else {
      honestServer(link, scenario.server, dtls);
      rogueClient(link, scenario.client, dtls, own, corrupting);
    }
    trial.count(converse(dice, trial, link, link[victim]));
  };
}

/** Changes, drops, repeats and splits what passes, at about one transmission in `odds`. */
function tampering(dice: Dice, dtls: boolean, odds: number): Side["tamper"] {
  const treeOf = dtls ? datagramTree : streamTree;
  const earlier: Uint8Array[] = [];
  return (bytes) => {
    earlier.push(bytes);
    if (!dice.oneIn(odds)) return [bytes];
    const mutant = mutateTree(dice, treeOf(bytes), [treeOf(dice.pick(earlier))]);
    const cut = dice.below(bytes.length);
    return dice.pick([
      [mutant],
      [mutant],
      [mutant, bytes],
      [bytes, mutant],
      [],
      [dice.pick(earlier), bytes],
      [bytes, dice.pick(earlier)],
      [bytes.subarray(0, cut), bytes.subarray(cut)],
    ]);
  };
}

/** A stream gives the start of what was sent. Datagrams give some of it, each message once. */
function checkDelivery({ sent }: Side, { received }: Side, dtls: boolean): void {
  const early = received.length && equalBytes(received[0], EARLY_DATA) ? 1 : 0;
  const places = received.slice(early).map((data) => sent.findIndex((it) => equalBytes(it, data)));
  const sound = dtls
    ? !places.includes(-1) && new Set(places).size === places.length
    : places.every((place, i) => place === i);
  ensure(sound, "only what was sent is delivered, and only once");
}

/** Both sides are honest, and the network changes their records. */
function overBadNetwork(dtls: boolean): Case {
  return (dice, trial) => {
    const scenario = lastingScenario(dice, dtls);
    const own = maybeResuming(dice, scenario, dtls);
    using link = new Link();
    const { client, server } = link;
    for (const side of [client, server]) side.tamper = tampering(dice, dtls, dice.pick([3, 6, 24]));
    honestServer(link, scenario.server, dtls);
    honestClient(link, scenario.client, dtls, own);
    trial.count(converse(dice, trial, link, server));
    for (const error of client.errors) trial.refusal(error);
    checkDelivery(client, server, dtls);
    checkDelivery(server, client, dtls);
  };
}

export const tlsClient: Target = () => againstRogue("client", false);
export const tlsServer: Target = () => againstRogue("server", false);
export const tlsRecords: Target = () => overBadNetwork(false);
export const dtlsClient: Target = () => againstRogue("client", true);
export const dtlsServer: Target = () => againstRogue("server", true);
export const dtlsRecords: Target = () => overBadNetwork(true);
