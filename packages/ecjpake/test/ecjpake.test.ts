import { p256 } from "@noble/curves/nist.js";
import { bytesToBigint } from "@tinsel/bignum";
import { concat, toUtf8, uintToBytes } from "@tinsel/core";
import { createEcjpake, selfTest } from "@tinsel/ecjpake";
import { curve25519, secp256k1, secp384r1 } from "@tinsel/ecp";
import { sha256, sha384 } from "@tinsel/md";
import { onEveryEngine, thrownBy } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";

const password = "J01NME";

function afterRoundOne(options = {}, serverOptions = {}) {
  const client = createEcjpake({ role: "client", password, ...options });
  const server = createEcjpake({ role: "server", password, ...options, ...serverOptions });
  server.readRoundOne(client.writeRoundOne());
  client.readRoundOne(server.writeRoundOne());
  return [client, server];
}

function finish([client, server]) {
  client.readRoundTwo(server.writeRoundTwo());
  server.readRoundTwo(client.writeRoundTwo());
  return [client.deriveSecret(), server.deriveSecret()];
}

onEveryEngine((engine) => {
  test("reaches the premaster secret of Thread's test exchange", () => {
    expect(createEcjpake({ role: "client", password }).engine).toBe(engine);
    expect(selfTest).not.toThrow();
  });
});

test("a proof meets the equation of RFC 8235 in noble's arithmetic", () => {
  const message = createEcjpake({ role: "client", password }).writeRoundOne();
  const [X, V] = [message.subarray(1, 66), message.subarray(67, 132)];
  const items = [p256.Point.BASE.toBytes(false), V, X, toUtf8("client")];
  const digest = sha256(concat(...items.flatMap((item) => [uintToBytes(item.length, 4), item])));
  const [r, h] = [message.subarray(133, 133 + message[132]), digest].map(bytesToBigint);
  const sum = p256.Point.BASE.multiply(r).add(
    p256.Point.fromBytes(X).multiply(p256.Point.Fn.create(h)),
  );
  expect(sum.toBytes(false)).toEqual(V);
});

test("different passwords give different secrets", () => {
  const [ours, theirs] = finish(afterRoundOne({}, { password: "J01NMF" }));
  expect(ours).not.toEqual(theirs);
});

test("another curve, hash and point format, and a password longer than the order", () => {
  const options = {
    curve: secp384r1,
    hash: sha384,
    pointFormat: "compressed",
    password: "x".repeat(200),
  };
  const sides = afterRoundOne(options);
  const [ours, theirs] = finish(sides);
  expect([sides[0].writeRoundOne()[0], ours]).toEqual([49, theirs]);
  expect(ours).toEqual(sha384(sides[0].deriveSharedPoint().subarray(1, 49)));
});

test("any changed, missing or added byte is refused, and ends the exchange", () => {
  const message = createEcjpake({ role: "client", password }).writeRoundOne();
  const changed = (at) => message.map((byte, i) => byte ^ Number(i === at));
  const wrong = [concat(message, [0])];
  for (let at = 0; at < message.length; at += 11) wrong.push(changed(at), message.subarray(0, at));
  for (const bytes of wrong) {
    const server = createEcjpake({ role: "server", password });
    expect(thrownBy(() => server.readRoundOne(bytes)).code).toMatch(/^MBEDTLS_ERR_ECP_/);
    expect(thrownBy(() => server.readRoundOne(message)).code).toBe("TINSEL_ERR_DISPOSED");
  }
});

test("a reflected message, or one from another exchange or curve, is refused", () => {
  const alone = createEcjpake({ role: "client", password });
  expect(thrownBy(() => alone.readRoundOne(alone.writeRoundOne())).code).toBe(
    "MBEDTLS_ERR_ECP_VERIFY_FAILED",
  );
  const replay = (options) =>
    thrownBy(() => afterRoundOne()[0].readRoundTwo(afterRoundOne(options)[1].writeRoundTwo()));
  expect(replay({}).code).toBe("MBEDTLS_ERR_ECP_VERIFY_FAILED");
  expect(replay({ curve: secp256k1 }).message).toMatch(/names secp256k1/);
});

test("steps come in order, a message is read once, and writing repeats itself", () => {
  const fresh = () => createEcjpake({ role: "server", password });
  expect(thrownBy(() => fresh().writeRoundTwo()).message).toMatch(/round one must first/);
  expect(thrownBy(() => afterRoundOne()[0].deriveSecret()).message).toMatch(/round two must first/);
  const [client, server] = afterRoundOne();
  finish([client, server]);
  expect(server.writeRoundTwo()).toEqual(server.writeRoundTwo());
  expect(thrownBy(() => client.readRoundTwo(server.writeRoundTwo())).message).toMatch(
    /read already/,
  );
  expect(thrownBy(() => server.readRoundOne(fresh().writeRoundOne())).message).toMatch(
    /read already/,
  );
});

test("an empty password and a Montgomery curve are refused", () => {
  expect(thrownBy(() => createEcjpake({ role: "client", password: "" })).message).toMatch(/empty/);
  expect(
    thrownBy(() => createEcjpake({ role: "client", password, curve: curve25519 })).message,
  ).toMatch(/x25519/);
});
