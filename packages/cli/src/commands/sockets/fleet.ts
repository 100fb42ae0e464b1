// `serve --redis`.
import { fail, fromHex, printable, readText, wipe } from "@tinsel/core";
import type { Fleet } from "@tinsel/ssl-redis";
import { readInput } from "../../files.ts";
import { errorEntry, type Log } from "./log.ts";

/** The flags that make a server a node of a fleet. */
export interface FleetFlags {
  readonly redis?: string;
  readonly redisCa?: string;
  readonly redisTimeout?: number;
  readonly fleetSecretFile?: string;
  readonly sessionLifetime?: number;
}

/** The one line of a file that is neither empty nor a comment, as hex. */
export function readFleetSecret(path: string): Uint8Array {
  const lines = readText(readInput(path))
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("#"));
  if (lines.length === 1 && /^([\da-f]{2}){32,}$/i.test(lines[0])) return fromHex(lines[0]);
  return fail(
    "MBEDTLS_ERR_SSL_BAD_CONFIG",
    `${printable(path)} must hold one line of 64 or more hex digits. \`openssl rand -hex 32\` makes one.`,
  );
}

/** Joins the fleet, if the flags name one. */
export async function fleetOf(flags: FleetFlags, log: Log): Promise<Fleet | undefined> {
  const { redis, redisCa, fleetSecretFile, sessionLifetime } = flags;
  if (redis === undefined || fleetSecretFile === undefined) return undefined;
  const secret = readFleetSecret(fleetSecretFile);
  try {
    const { joinFleet } = await import("@tinsel/ssl-redis");
    return await joinFleet({
      url: redis,
      tls: redisCa === undefined ? undefined : { ca: readText(readInput(redisCa)) },
      timeout: flags.redisTimeout,
      secret,
      sessionLifetime,
      onError: (error) => log(errorEntry(error)),
    });
  } finally {
    wipe(secret);
  }
}
