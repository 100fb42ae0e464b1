import { randomBytes } from "node:crypto";
import { createClient, RESP_TYPES } from "@redis/client";
import { connect } from "@tinsel/net";
import { joinFleet } from "@tinsel/ssl-redis";
import { needProgram, scratchFolder, seededRandom } from "@tinsel/workspace/testing";
import { expect } from "vitest";
import { background, eventually, expectEcho, freePort, hostname } from "../../net/test/support.ts";

/** A Redis of the test's own. `restart` loads the last snapshot, if `SAVE` has made one. */
export async function startRedis(context, more = []) {
  const program = needProgram(context, "redis-server");
  const [cwd, port] = [scratchFolder(context), await freePort()];
  const url = `redis://${hostname}:${port}`;
  const redis = {
    url,
    port,
    async restart() {
      const args = ["--bind", hostname, "--port", port, "--save", "", ...more];
      redis.process = background(context, [program, ...args], { cwd });
      await redis.process.shows(/Ready to accept/);
    },
    async kill() {
      redis.process.signal("SIGKILL");
      await redis.process.status;
    },
    async command(...args) {
      const client = createClient({ url, socket: { reconnectStrategy: false } });
      await client.on("error", () => undefined).connect();
      const typeMapping = { [RESP_TYPES.BLOB_STRING]: Buffer };
      return client.sendCommand(args, { typeMapping }).finally(() => client.destroy());
    },
    keys: async (kind = "*") => (await redis.command("KEYS", `*:${kind}:*`)).map(String),
  };
  await redis.restart();
  return redis;
}

export const secret = new Uint8Array(randomBytes(32));

/** A node that leaves with the test. Its timeout suits a busy machine. */
export async function member(context, { url }, options = {}) {
  const errors = [];
  const onError = (error) => errors.push(error.message);
  const fleet = await joinFleet({ url, secret, timeout: 10_000, onError, ...options });
  context.onTestFinished(() => fleet.close());
  return { ...fleet, ...fleet.options, errors };
}

export const untilUp = (node, up = true) => eventually(() => expect(node.stats().up).toBe(up));

/** A connection that has echoed, and so has its ticket. */
export async function visit(context, options) {
  const connection = await connect(options);
  context.onTestFinished(() => connection.destroy());
  const { earlyData } = options;
  if (connection.earlyDataAccepted) expect(await connection.read()).toEqual(earlyData);
  await expectEcho(connection);
  return connection;
}

/** Gives options for clients that all send the very same ClientHello and early data. */
export function sameFlight(session, seed) {
  const time = Date.now();
  const earlyData = new TextEncoder().encode("open the door");
  return () => ({ session, earlyData, now: () => time, random: seededRandom(seed) });
}
