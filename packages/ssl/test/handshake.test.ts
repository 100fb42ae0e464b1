import { concatAll, toUtf8 } from "@tinsel/core";
import { ciphersuites, createServer } from "@tinsel/ssl";
import { onEveryEngine, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { anything, everything, mutual, only, VERSIONS } from "./support/options.ts";
import { attempted, connected, pair } from "./support/pair.ts";
import { authority, findPsk, identity, leaf, PSK, trusting } from "./support/pki.ts";

test("the full build has all 190 suites, and each carries data", () => {
  expect(ciphersuites()).toHaveLength(190);
  const server = createServer({
    ...everything(),
    ciphersuites: ciphersuites().map(({ id }) => id),
  });
  for (const { id, name } of ciphersuites()) {
    expect(connected({ ...anything(), ...only(id) }, server).server.info.ciphersuite).toBe(name);
  }
});

onEveryEngine((engine) => {
  test.each([
    "TLS_AES_256_GCM_SHA384",
    "TLS_CHACHA20_POLY1305_SHA256",
    "TLS_ECDHE_ECDSA_WITH_AES_128_CCM_8",
    "TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA",
  ])("%s carries several records' worth", (name) => {
    const client = { ...trusting(), ...only(name), encryptThenMac: false };
    const both = connected(client, { ...everything(), legacy: true }).echo("x".repeat(40_000));
    expect(both.client.received.map(({ length }) => length)).toEqual([16384, 16384, 7232]);
    if (name.includes("GCM")) expect(both.client.info.engine).toBe(engine);
  });
});

describe.each(VERSIONS)("TLS %s", (version) => {
  const versions = [version];
  const client = (more) => ({ ...trusting(), versions, ...more });

  test("both sides see what was negotiated", () => {
    const both = connected(
      client({ ...identity("ed25519"), alpn: ["a", "b"], groups: ["secp384r1", "secp256r1"] }),
      mutual({ alpn: ["c", "b", "a"], groups: ["secp384r1"] }),
    );
    const facts = {
      version,
      alpn: "b",
      group: "secp384r1",
      serverName: "localhost",
      authorized: true,
    };
    expect(both.client.info).toMatchObject({
      ...facts,
      peerCertificates: [{ der: leaf().cert.der }],
    });
    expect(both.server.info).toMatchObject({
      ...facts,
      peerCertificates: [{ der: leaf("ed25519").cert.der }],
    });
  });

  test("records may be split over reads anywhere, and the read buffer reused", () => {
    const server = createServer(mutual());
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1 }), (sizes) => {
        const buffer = new Uint8Array(400);
        function* carry(bytes) {
          for (let at = 0, i = 0; at < bytes.length; i++) {
            const piece = bytes.subarray(at, at + sizes[i % sizes.length]);
            buffer.set(piece);
            yield buffer.subarray(0, piece.length);
            buffer.fill(0xee);
            at += piece.length;
          }
        }
        return connected(client(identity()), server, { carry }).server.info.authorized;
      }),
      { numRuns: 20 },
    );
  });

  test("messages may be split over records", () => {
    const small = { recordSizeLimit: 64 };
    const both = connected(client({ ...identity("rsa"), ...small }), mutual(small)).echo(
      "x".repeat(200),
    );
    expect(Math.max(...both.server.received.map(({ length }) => length))).toBe(
      version === "1.3" ? 63 : 64,
    );
  });

  test("a hello may come one byte to a record", () => {
    const carry = (bytes, fromClient) =>
      fromClient && bytes[5] === 1 && bytes[0] === 22
        ? Array.from(bytes.subarray(5), (byte) => Uint8Array.of(22, 3, 1, 0, 1, byte))
        : [bytes];
    expect(connected(client(), identity(), { carry }).server.info.version).toBe(version);
  });

  test("every callback may be async", async () => {
    const slowly = (value) => new Promise((resolve) => setTimeout(resolve, 1, value));
    const remote = ({ cert, key }) => ({
      cert,
      key: { publicKey: key.publicKey, sign: (...args) => slowly(key.sign(...args)) },
    });
    const ca = { find: () => slowly([authority().cert]) };
    const both = pair(client({ ...remote(leaf("rsa")), ca }), {
      sni: () => slowly({ ...remote(leaf()), ca, clientAuth: "required" }),
      verifyPeer: (verdict) => slowly(verdict.ok),
    });
    both.client.say("sent early, delivered late");
    both.client.connection.close();
    await both.settle();
    expect(both.server.text()).toBe("sent early, delivered late");
    expect(both.server).toMatchObject({ ended: true, info: { authorized: true } });
  });

  test("with maxOps the event loop gets turns", async () => {
    const both = pair(client({ maxOps: 500, groups: ["secp256r1"] }), {
      ...identity(),
      maxOps: 500,
    });
    expect(both.run().server.info).toBeUndefined();
    expect((await both.settle()).echo().server.info.group).toBe("secp256r1");
  });

  test("a server chooses the certificate that the client can use", () => {
    const server = createServer({ identities: [identity("ed25519"), identity("rsa"), identity()] });
    const keyFor = (scheme) =>
      connected(client({ signatureSchemes: [scheme] }), server).client.info.peerCertificates[0]
        .publicKey.type;
    expect(["ed25519", "rsa_pss_rsae_sha384", "ecdsa_secp256r1_sha256"].map(keyFor)).toEqual([
      "ed25519",
      "rsa",
      "ec",
    ]);
  });

  test("a client chooses the certificate whose CA the server names", () => {
    const identities = [identity("secp256r1", "other"), identity("secp384r1")];
    expect(
      connected(client({ identities }), mutual()).server.info.peerCertificates[0].publicKey.bits,
    ).toBe(384);
    expect(attempted(client({ identities }), mutual({ caHints: false })).server.error.alert).toBe(
      48,
    );
  });

  test("an optional client certificate may be absent, but not bad", () => {
    const server = mutual({ clientAuth: "optional" });
    expect(connected(client(), server).server.info).toMatchObject({
      authorized: false,
      peerCertificates: [],
    });
    const refused = attempted(client(identity("secp256r1", "other")), server);
    expect(refused.server.error.code).toBe("MBEDTLS_ERR_X509_CERT_VERIFY_FAILED");
  });

  test("exporters agree, and depend on label and context", () => {
    const both = connected(client(), identity());
    const exported = ({ connection }) => [
      connection.exportKeyingMaterial("one", 20),
      connection.exportKeyingMaterial("two", 20),
      connection.exportKeyingMaterial("one", 20, toUtf8("context")),
    ];
    expect(exported(both.client)).toEqual(exported(both.server));
    expect(new Set(exported(both.client).map(String)).size).toBe(3);
    both.client.connection[Symbol.dispose]();
    expect(thrownBy(() => exported(both.client)).code).toBe("MBEDTLS_ERR_SSL_BAD_INPUT_DATA");
  });

  test("each side may close while the other goes on sending", () => {
    const both = connected(client(), identity());
    both.client.connection.close();
    expect(both.run().server.ended).toBe(true);
    both.server.say(", and more");
    both.server.connection.close();
    expect(both.run().client.text()).toBe("ping, and more");
    expect([both.client.connection.state, both.server.connection.state]).toEqual([
      "closed",
      "closed",
    ]);
    expect(thrownBy(() => both.client.say("late")).message).toMatch(/closed/);
  });
});

test("the same randomness gives the same bytes, so nothing else feeds a handshake", () => {
  const transcript = () => {
    const now = () => 1_800_000_000_000;
    const both = connected(
      { psk: PSK, random: seededRandom(1), now },
      { psk: findPsk, random: seededRandom(2), now },
    );
    return concatAll([...both.client.sent, ...both.server.sent]);
  };
  expect(transcript()).toEqual(transcript());
});
