// Entrants that are a server in one process under load from another.
import { type Entrant, type Runner, runtime } from "../suite.ts";
import { createCredentials } from "./credentials.ts";
import type { LoadMethods } from "./load.ts";
import { type Remote, startRemote } from "./remote.ts";
import type { ServerMethods, ServerName } from "./server.ts";

/** A server that is listening, and a process to load it. */
export interface Rig {
  readonly server: Remote<ServerMethods>;
  readonly load: Remote<LoadMethods>;
  readonly port: number;
  readonly cert: string;
}

/** Warms a rig up, and gives the way to take a sample, or the reason why there is none. */
export type Method = (rig: Rig) => Promise<Runner["sample"] | string>;

/** The server `kind` as an entrant. Only Tinsel's have an `engine`. */
export function serverEntrant(
  name: string,
  kind: ServerName,
  method: Method,
  engine?: string,
): Entrant {
  return {
    name,
    ours: engine !== undefined,
    async start() {
      const server = startRemote<ServerMethods>(runtime, "server.ts");
      const load = startRemote<LoadMethods>("bun", "load.ts");
      const stop = async (): Promise<void> => {
        await load.stop();
        await server.stop();
      };
      const credentials = createCredentials();
      const port = await server.call("start", kind, credentials, engine ?? null);
      const sample = port ? await method({ server, load, port, ...credentials }) : "no libcrypto";
      if (typeof sample !== "string") return { sample, stop };
      await stop();
      return sample;
    },
  };
}

/** Counts what `work` gets done for each second of the server's CPU, after `warmUps` runs of it. */
export function perCpuSecond(work: (rig: Rig) => Promise<number>, warmUps: number): Method {
  return async (rig) => {
    for (let i = 0; i < warmUps; i++) await work(rig);
    return async () => {
      const before = await rig.server.call("cpuSeconds");
      const done = await work(rig);
      return done / ((await rig.server.call("cpuSeconds")) - before);
    };
  };
}

/** A point in a server's life at which its handshakes are measured. */
export interface Age {
  /** Ends the name of a comparison. */
  readonly label: string;
  /** The handshakes in one sample, and the samples that come before the first that counts. */
  readonly batch: number;
  readonly warmUps: number;
}

/** Code that runs once in a handshake keeps a runtime's compiler busy for some 30,000 of them. */
export const AGES: readonly Age[] = [
  { label: "after 8,000", batch: 1000, warmUps: 8 },
  { label: "after 40,000", batch: 4000, warmUps: 10 },
];

/** Full TLS 1.3 handshakes, each followed by an orderly close. */
export function handshakes({ batch, warmUps }: Age): Method {
  return perCpuSecond(async ({ load, port }) => {
    await load.call("handshakes", port, batch);
    return batch;
  }, warmUps);
}

/** The KB that each of `count` connections adds to the server. It is measured once. */
export function kilobytesEach(
  count: number,
  kind: "live" | "resident",
  warmUp: (rig: Rig) => Promise<unknown>,
  open: (rig: Rig, count: number) => Promise<unknown>,
): Method {
  return async (rig) => {
    await warmUp(rig);
    const before = await rig.server.call("memory");
    await open(rig, count);
    const after = await rig.server.call("memory");
    if (after.open - before.open !== count) throw new Error(`Only ${after.open} connections held.`);
    return () => (after[kind] - before[kind]) / count / 1000;
  };
}
