import { toUtf8 } from "@tinsel/core";
import type { Dice } from "../dice.ts";
import { ensure, type Trial } from "../target.ts";
import { honestClient, honestServer, withMemory } from "./ends.ts";
import { Link, type Side } from "./link.ts";
import { chooseScenario, type Scenario } from "./scenarios.ts";

/** What a resuming client sends with its hello, where it may. */
export const EARLY_DATA: Uint8Array = toUtf8("early data");

/** A scenario whose server remembers its sessions from one link to the next. */
export function lastingScenario(dice: Dice, dtls: boolean): Scenario {
  const { client, server } = chooseScenario(dice, dtls);
  return { client, server: withMemory(server, dtls) };
}

/** A link on which two honest peers have finished their handshake. */
export function connect({ client, server }: Scenario, dtls: boolean): Link {
  const link = new Link();
  honestServer(link, server, dtls);
  honestClient(link, client, dtls);
  link.run();
  const [error] = [...link.server.errors, ...link.client.errors];
  ensure(link.server.connection?.state === "open", `honest peers agree (${error?.message})`);
  return link;
}

/** The session of an honest handshake, if that gives one. */
export function earlierSession(scenario: Scenario, dtls: boolean): Uint8Array | undefined {
  using link = connect(scenario, dtls);
  return link.client.sessions[0];
}

/** Has both applications do a few things, and gives whether `judged` came through its handshake. */
export function converse(dice: Dice, trial: Trial, link: Link, judged: Side): boolean {
  const sides = [link.client, link.server];
  if (dice.oneIn(4)) link.client.say(trial);
  link.run();
  for (let turns = dice.below(8); turns > 0; turns--) {
    const side = dice.pick(sides);
    const { connection } = side;
    const isNew = connection?.info?.version === "1.3";
    const rekey = (): void => (isNew ? connection.updateKeys(true) : connection?.renegotiate());
    if (dice.oneIn(4)) trial.attempt(rekey);
    else side.say(trial);
    if (dice.oneIn(2)) link.run();
  }
  for (const side of sides) {
    side.connection?.close();
    link.run();
  }
  for (const error of judged.errors) trial.refusal(error);
  const connected = !!judged.connection?.info;
  ensure(connected || !judged.received.length, "no data comes ahead of the handshake's end");
  return connected;
}
