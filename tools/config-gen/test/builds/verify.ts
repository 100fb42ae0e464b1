import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as fullSsl from "@tinsel/ssl";
import { root } from "@tinsel/workspace/testing";
import { suiteHex } from "../../src/check/suites.ts";
import { exchange, success } from "./exchange.js";
import { scenario } from "./scenarios.ts";

export const load = ({ path }) => import(pathToFileURL(path).href);

/**
 * Loads a build, runs its self-tests and makes a handshake with each suite that it claims, over
 * DTLS too for a few. A side that it lacks is played by the full packages. Gives what went wrong.
 */
export async function faultsOf(result) {
  const tinsel = await load(result);
  const faults = [];
  const attempt = (what, action) => {
    try {
      action();
    } catch (error) {
      faults.push(`${what}: ${error.code ?? error.stack} ${error.message}`);
    }
  };
  tinsel.core.setPlatform({ random: (length) => crypto.getRandomValues(new Uint8Array(length)) });
  tinsel.ffi?.installFfi();
  for (const [name, namespace] of Object.entries(tinsel))
    attempt(`${name}.selfTest`, () => namespace.selfTest?.());

  const { ssl } = tinsel;
  const suites = ssl?.ciphersuites() ?? [];
  const listed = suites.map(({ id }) => suiteHex(id)).join();
  if (listed !== result.ciphersuites.join())
    faults.push(`ssl lists ${listed}, not ${result.ciphersuites}`);
  for (const [i, { name }] of suites.entries()) {
    const datagrams =
      "MBEDTLS_SSL_PROTO_DTLS" in result.options && name.includes("_WITH_") && i % 8 < 2;
    for (const dtls of datagrams ? [false, true] : [false]) {
      attempt(`${name}${dtls ? " over DTLS" : ""}`, () => {
        const options = { ...scenario(name, result), dtls };
        const outcome = exchange(
          ssl.createClient ? ssl : fullSsl,
          ssl.createServer ? ssl : fullSsl,
          options,
        );
        if (outcome !== success(name)) throw new Error(outcome);
      });
    }
  }
  return faults;
}

/** What the compiler says of a file, with these libraries and no other package of types. */
export function typeErrors(file, libraries, types = []) {
  const flags = [
    "--noEmit",
    "--strict",
    "--ignoreConfig",
    "--module",
    "preserve",
    "--lib",
    libraries,
    ...types.flatMap((name) => ["--typeRoots", join(root, "node_modules/@types"), "--types", name]),
  ];
  const { stdout, error } = spawnSync(join(root, "node_modules/.bin/tsc"), [...flags, file]);
  if (error) throw error;
  return stdout.toString();
}
