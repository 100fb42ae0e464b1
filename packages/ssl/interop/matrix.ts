import { afterAll, describe, test } from "vitest";
import { peers } from "./peers.ts";

const PROTOCOLS = [
  { title: "TLS 1.3", version: "1.3" },
  { title: "TLS 1.2", version: "1.2" },
  { title: "DTLS 1.2", version: "1.2", dtls: true },
];

/** Declares tests for each peer, role and protocol, and prints how many passed against each peer. */
export function matrix(what, declare) {
  const counts = new Map(peers.map((peer) => [peer.name, 0]));
  for (const peer of peers) {
    for (const role of ["client", "server"]) {
      for (const { title, ...protocol } of PROTOCOLS) {
        const tests = [];
        declare({ peer, role, protocol, ...protocol }, (name, body) => tests.push([name, body]));
        if (!tests.length) continue;
        describe(`${title} ${role} against ${peer.name}`, () => {
          for (const [name, body] of tests) {
            test.concurrent(name, async (context) => {
              await body(context);
              counts.set(peer.name, counts.get(peer.name) + 1);
            });
          }
        });
      }
    }
  }
  afterAll(() =>
    console.log(`${what}: ${[...counts].map(([name, n]) => `${n} with ${name}`).join(", ")}`),
  );
}
