import { toUtf8 } from "@tinsel/core";
import { createServer } from "@tinsel/ssl";
import { describe, expect, test } from "vitest";
import { mutual, only, VERSIONS } from "./support/options.ts";
import { attempted, connected, pair } from "./support/pair.ts";
import { findPsk, identity, issue, PSK, trusting } from "./support/pki.ts";

describe.each(VERSIONS)("in TLS %s, a failure names its cause", (version) => {
  const versions = [version];
  const client = (more) => ({ ...trusting(), versions, ...more });
  const day = 86_400_000;
  const expired = () =>
    issue("secp256r1", {
      notBefore: new Date(Date.now() - 2 * day),
      notAfter: new Date(Date.now() - day),
    });
  test.each([
    ["a wrong name", () => [client({ serverName: "example.org" }), identity()], /example\.org/, 42],
    ["an expired certificate", () => [client(), expired()], /expired/, 45],
    ["an untrusted certificate", () => [client(), identity("secp256r1", "other")], /trust/, 48],
    [
      "a refusal by verifyPeer",
      () => [client({ verifyPeer: () => "yes" }), identity()],
      /verifyPeer/,
      42,
    ],
    ["no name to check", () => [client({ serverName: undefined }), identity()], /serverName/, 80],
  ])("on the client: %s", (_, make, words, alert) => {
    const both = attempted(...make());
    expect(both.client.error.message).toMatch(words);
    expect(both.server.error).toMatchObject({
      code: "MBEDTLS_ERR_SSL_FATAL_ALERT_MESSAGE",
      alert,
    });
  });

  const byPsk = (psk) => [{ versions, psk: { ...PSK, ...psk } }, { psk: findPsk }];
  const suite = (bits) => only(`TLS_${version === "1.2" ? "ECDHE_ECDSA_WITH_" : ""}AES_${bits}`);
  test.each([
    ["a wrong PSK", () => byPsk({ key: new Uint8Array(16) }), /PSK.* differs/, /PSK.* differs/],
    [
      "an unknown identity",
      () => byPsk({ identity: "x\x1b[2J" }),
      /identity "x\\u001b\[2J"/,
      /PSK identity/,
    ],
    ["no client certificate", () => [client(), mutual()], /no certificate/, /alert/],
    [
      "no common protocol",
      () => [client({ alpn: ["a"] }), { ...identity(), alpn: ["b"] }],
      /offered a.*has b/,
      /no_application/,
    ],
    ["a refused name", () => [client(), { sni: () => false }], /localhost/, /unrecognized_name/],
    [
      "a callback that throws",
      () => [client(), { sni: () => JSON.parse("{") }],
      /callback failed/,
      /internal_error/,
    ],
    [
      "no common suite",
      () => [client(suite("128_GCM_SHA256")), { ...identity(), ...suite("256_GCM_SHA384") }],
      /offered TLS_.*128_GCM.*server has TLS_.*256_GCM/,
      /We offered.*128_GCM/,
    ],
    [
      "no common group",
      () => [client({ groups: ["secp256r1"] }), { ...identity("ed25519"), groups: ["x448"] }],
      /client's groups are secp256r1.*server's are x448/,
      /groups secp256r1/,
    ],
    [
      "no common version",
      () => [client(), { ...identity(), versions: VERSIONS.filter((other) => other !== version) }],
      /No version in common/,
      /protocol_version/,
    ],
  ])("on the server: %s", (_, make, words, clientWords) => {
    const both = attempted(...make());
    expect(both.server.error.message).toMatch(words);
    expect(both.client.error.message).toMatch(clientWords);
  });

  test("a stream cut short", () => {
    const both = connected(client(), identity());
    both.server.connection.receiveEnd();
    expect(both.server.error).toMatchObject({
      code: "MBEDTLS_ERR_SSL_CONN_EOF",
      message: expect.stringMatching(/close_notify/),
    });
  });

  test("a flipped bit, wherever it is in a record", () => {
    const server = createServer({ psk: findPsk });
    for (let bit = 0; bit < 8 * 25; bit += 3) {
      const both = connected({ versions, psk: PSK }, server);
      both.client.say("1234");
      const [record] = both.client.outbox.splice(0);
      record[bit >> 3] ^= 1 << (bit & 7);
      both.server.connection.receive(record);
      both.server.connection.receiveEnd();
      expect(both.server.text()).toBe("ping");
      expect(both.server.error.message).toMatch(bit < 40 ? /./ : /altered/);
    }
  });
});

test("plain HTTP is called by its name", () => {
  const { server } = pair(trusting(), identity());
  server.connection.receive(toUtf8("GET / HTTP/1.1\r\n\r\n"));
  expect(server.error.message).toMatch(/plain HTTP/);
});
