import { forceEngine, TinselError, toHex } from "@tinsel/core";
import { afterEach, expect, test } from "vitest";
import { Campaign } from "../src/campaign.ts";
import { identities } from "../src/corpus/pki.ts";
import { Dice } from "../src/dice.ts";
import { derTree } from "../src/mutate/der.ts";
import { encode, mutateTree, nodesOf } from "../src/mutate/tree.ts";
import { Trial } from "../src/target.ts";
import { connect, lastingScenario } from "../src/tls/conversation.ts";
import { honestClient } from "../src/tls/ends.ts";
import { messageTree } from "../src/tls/layouts.ts";
import { Link } from "../src/tls/link.ts";

afterEach(() => forceEngine(undefined));

test("takes a certificate apart down to its extensions' values, and puts it together again", () => {
  const { der, subjectKeyId } = identities()[0].cert;
  const tree = derTree(der);
  expect(encode(tree)).toEqual(der);
  expect(nodesOf(tree).map(({ content }) => content)).toContainEqual(subjectKeyId);
});

test("takes a ClientHello apart down to its server name, and puts it together again", () => {
  const scenario = lastingScenario(new Dice(1), false);
  using link = new Link();
  honestClient(link, scenario.client, false);
  const body = link.client.outbox[0].subarray(9);
  const tree = messageTree(1, body);
  expect(encode(tree)).toEqual(body);
  const name = new TextEncoder().encode(scenario.client.serverName);
  expect(nodesOf(tree).map(({ content }) => content)).toContainEqual(name);
});

test("a seed gives the same mutant and the same handshake again", () => {
  const tree = derTree(identities()[0].cert.der);
  const outcome = (seed) => {
    using link = connect(lastingScenario(new Dice(seed), false), false);
    const key = link.client.connection.exportKeyingMaterial("EXPERIMENTAL", 8);
    return toHex(key) + toHex(mutateTree(new Dice(seed), tree));
  };
  expect(outcome(5)).toBe(outcome(5));
  expect(outcome(5)).not.toBe(outcome(6));
});

test.each([
  ["another kind of error", new RangeError("a")],
  ["a wrapped slip", new TinselError("MBEDTLS_ERR_X509_FATAL_ERROR", "a", new TypeError("b"))],
  ["an internal error", new TinselError("MBEDTLS_ERR_SSL_INTERNAL_ERROR", "a")],
  ["a message with an escape", new TinselError("MBEDTLS_ERR_SSL_DECODE_ERROR", "\x1b[2J")],
])("counts %s as a fault", (_, error) => {
  expect(() => new Trial().refusal(error)).toThrow();
});

test("reports each kind of fault once, with its seed", async () => {
  const campaign = new Campaign("broken", (dice) => dice.pick([]).length, 7);
  const reports = [];
  while (campaign.cases < 2) reports.push(await campaign.step());
  expect(reports).toEqual([expect.stringMatching(/^broken --seed 7 /), undefined]);
  expect(campaign.faults).toBe(2);
});
