import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { toHex } from "@tinsel/core";
import { writeParameters } from "@tinsel/dhm";
import { freePort, scratchFolder } from "@tinsel/workspace/testing";
import { authority, findPsk, leaf, PSK } from "../test/support/pki.ts";
import { ourClient, ourServer } from "./ours.ts";
import { start, until } from "./process.ts";

/**
 * One of Tinsel's roles against the other role of a peer.
 *
 * A scenario has `version` and `dtls`; the `server`'s and `client`'s certificate, as arguments of
 * `leaf`; `psk` or a `password`; a `dhGroup` for OpenSSL's server; `ours`, more options for us;
 * and `args`, more for the peer.
 */
export async function meet(context, peer, role, scenario) {
  const { dtls, version, psk, password } = scenario;
  const otherRole = role === "client" ? "server" : "client";
  const folder = scratchFolder(context);
  const file = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const [mine, theirs] = [role, otherRole].map((side) => scenario[side] && leaf(...scenario[side]));
  const setup = {
    ...scenario,
    cert: theirs && file("cert.pem", theirs.certPem),
    key: theirs && file("key.pem", theirs.keyPem),
    ca: mine && file("ca.pem", authority(scenario[role][1]).certPem),
    dhFile: scenario.dhGroup && file("dh.pem", writeParameters(scenario.dhGroup)),
    pskFile: file("psk.txt", `${PSK.identity}:${toHex(PSK.key)}\n`),
  };
  const options = {
    versions: [version],
    cert: mine?.cert,
    key: mine?.key,
    ca: theirs && authority(scenario[otherRole][1]).cert,
    ecjpake: password,
    ...(role === "client"
      ? { serverName: "localhost", psk: psk ? PSK : undefined }
      : { clientAuth: theirs ? "required" : "none", psk: psk ? findPsk : undefined }),
    ...scenario.ours,
  };

  const sides = [];
  const port =
    role === "client"
      ? await freePort()
      : await ourServer(context, dtls, options, (side) => {
          sides.push(side);
          answerRequests(peer, side);
        });
  const launch = (...more) => {
    const { program, args, ready } = peer[otherRole](context, port, setup);
    meeting.other = start(context, program, [...args, ...(scenario.args ?? []), ...more]);
    return ready && meeting.other.printed(ready);
  };

  let count = 0;
  const meeting = {
    sides,
    file,
    launch,
    get side() {
      return sides.at(-1);
    },
    /** Waits for something to become true of our newest connection. */
    async until(condition) {
      const holds = () => meeting.side && condition(meeting.side);
      const explain = () =>
        `${meeting.side?.error ?? "Timed out"}\n${meeting.other.output.slice(-3000)}`;
      await until(() => holds() || meeting.side?.error, explain);
      if (!holds()) throw new Error(explain());
    },
    /** As a client: ends the last connection, and makes another. */
    async connect(more) {
      meeting.side?.connection.close();
      meeting.side?.hangUp?.();
      sides.push(await ourClient(context, port, dtls, { ...options, ...more }));
    },
    /** Sends data both ways, and gives what the handshake settled. */
    async talk(size = 0) {
      await meeting.until((side) => side.info);
      const { side, other } = meeting;
      const [ping, pong] = ["ping", "pong"].map(
        (word) => `${word} ${++count} ${"x".repeat(size)}.`,
      );
      const talks = peer.talks[otherRole];
      if (talks === "http" && role === "server") await other.printed(/pong by HTTP/);
      else side.say(`${ping}\n`);
      if (talks === "relay") {
        await other.printed(new RegExp(ping.slice(0, 200)));
        other.write(`${pong}\n`);
      }
      const expected = { relay: pong, echo: ping, http: "HTTP/1.0" }[talks];
      await meeting.until(() => side.text().includes(expected));
      return side.info;
    },
  };
  if (!scenario.manual) await launch();
  if (role === "client" && !scenario.manual) await meeting.connect();
  return meeting;
}

function answerRequests(peer, side) {
  if (peer.talks.client !== "http") return;
  const { data } = side.events;
  side.events.data = (bytes) => {
    data(bytes);
    side.say("pong by HTTP\n");
  };
}
