import { concatAll, toUtf8 } from "@tinsel/core";
import { ciphersuites, createClient, createServer } from "@tinsel/ssl";
import { onEveryEngine, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { attempted, connected, pair } from "./support/pair.ts";
import { authority, findPsk, identity, issue, leaf, PSK, trusting } from "./support/pki.ts";

const VERSIONS = ["1.2", "1.3"];
const everything = () => ({
  identities: [identity(), identity("rsa")],
  psk: findPsk,
  ecjpake: "J01NME",
});
const anything = () => ({ ...trusting(), psk: PSK, ecjpake: "J01NME" });
const only = (name) => ({ ciphersuites: [name] });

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
  const mutual = (more) => ({
    ...identity(),
    ca: authority().cert,
    clientAuth: "required",
    ...more,
  });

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

  describe("a failure names its cause", () => {
    const day = 86_400_000;
    const expired = () =>
      issue("secp256r1", {
        notBefore: new Date(Date.now() - 2 * day),
        notAfter: new Date(Date.now() - day),
      });
    test.each([
      [
        "a wrong name",
        () => [client({ serverName: "example.org" }), identity()],
        /example\.org/,
        42,
      ],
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
        () => [
          client(),
          { ...identity(), versions: VERSIONS.filter((other) => other !== version) },
        ],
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
});

test("plain HTTP is called by its name", () => {
  const { server } = pair(trusting(), identity());
  server.connection.receive(toUtf8("GET / HTTP/1.1\r\n\r\n"));
  expect(server.error.message).toMatch(/plain HTTP/);
});

describe("the defaults", () => {
  const offered = (options) => {
    const server = { ...everything(), ...only("TLS_PSK_WITH_NULL_SHA"), versions: ["1.2"] };
    const [hello] = attempted({ ...options, versions: ["1.2"] }, server).client.sent;
    const ids = new DataView(hello.buffer, hello.byteOffset + 46, (hello[44] << 8) | hello[45]);
    const names = new Map(ciphersuites().map(({ id, name }) => [id, name]));
    return Array.from({ length: ids.byteLength / 2 }, (_, i) => names.get(ids.getUint16(2 * i)));
  };

  test("are forward-secret AEAD suites", () => {
    for (const name of offered(trusting()))
      expect(name).toMatch(/DHE_(RSA|ECDSA)_WITH.*(GCM|CCM|POLY)/);
  });

  test("with a PSK alone are PSK suites alone", () => {
    expect(offered({ psk: PSK })).toContain("TLS_PSK_WITH_AES_128_CCM_8");
    for (const name of offered({ psk: PSK }))
      expect(name).toMatch(/TLS_((EC)?DHE_)?PSK_WITH.*(GCM|CCM|POLY)/);
  });

  test("with `legacy` are all that encrypt", () => {
    const all = ciphersuites().map(({ name }) => name);
    expect(offered({ ...anything(), legacy: true })).toEqual(
      all.filter((name) => /WITH_(?!NULL)/.test(name)),
    );
  });
});

test.each([
  [{ ...only("TLS_NOPE") }, /no suite TLS_NOPE/],
  [{ groups: ["p-1"] }, /no group p-1/],
  [{ versions: ["1.1"] }, /versions are/],
  [{ key: undefined }, /together/],
  [{ clientAuth: "required" }, /needs `ca`/],
  [{ clientAuth: true }, /clientAuth must be/],
  [{ psk: PSK }, /function/],
  [{ versions: "1.3" }, /versions are/],
  [{ ciphersuites: "x" }, /list/],
  [{ groups: [] }, /at least one group/],
  [{ alpn: "h2" }, /alpn/],
  [{ alpn: [""] }, /alpn/],
  [{ pskModes: ["x"] }, /PSK modes/],
  [{ extendedMasterSecret: "require" }, /"required"/],
  [{ recordSizeLimit: 10 }, /64/],
  [{ maxOps: -1 }, /maxOps/],
  [{ earlyData: true, tickets: false }, /needs tickets/],
  [{ srtp: { profiles: [] } }, /DTLS/],
  [{ limits: { idle: 1 } }, /no limit "idle"/],
  [{ limits: { idleRecords: Number.NaN } }, /idleRecords/],
])("a server refuses the options %o at once", (options, words) => {
  expect(thrownBy(() => createServer({ ...identity(), ...options })).message).toMatch(words);
});

test("a key that is not the certificate's is refused at once", () => {
  const options = { cert: leaf().certPem, key: leaf("secp384r1").keyPem };
  expect(thrownBy(() => createServer(options)).code).toBe("MBEDTLS_ERR_SSL_PK_TYPE_MISMATCH");
  expect(thrownBy(() => createClient({})).message).toMatch(/`ca`/);
});

describe("TLS 1.3", () => {
  test("a client retries with the share that the server asks for", () => {
    const lines = [];
    const both = connected(
      { ...trusting(), trace: (line) => lines.push(line) },
      { ...identity(), groups: ["secp521r1"] },
    );
    expect(both.client.info.group).toBe("secp521r1");
    expect(lines.slice(0, 4).map((line) => line.replace(/ \(.*/, ""))).toEqual([
      "> ClientHello",
      "< ServerHello",
      "> ClientHello",
      "< ServerHello",
    ]);
  });

  test.each(["psk", "psk_ephemeral"])("an external PSK works in the mode %s", (mode) => {
    const { server } = connected({ psk: PSK, pskModes: [mode] }, { psk: findPsk });
    expect(server.info).toMatchObject({
      version: "1.3",
      pskIdentity: PSK.identity,
      authorized: true,
    });
    expect(server.info.group).toBe(mode === "psk" ? undefined : "X25519MLKEM768");
  });

  test("a client that trusts only its PSK does not settle for a certificate", () => {
    const both = attempted({ psk: PSK, verify: false }, identity());
    expect([both.client.info, both.server.info]).toEqual([undefined, undefined]);
    expect(both.server.error.message).toMatch(/no PSK for/);
  });

  test("keys change on request, and by themselves before their limit", () => {
    const updates = [];
    const trace = (line) => line.includes("KeyUpdate") && updates.push(line[0]);
    const both = connected({ ...trusting(), trace, limits: { recordsPerKey: 4 } }, identity());
    both.client.connection.updateKeys(true);
    both.echo();
    expect(updates.splice(0)).toEqual([">", "<"]);
    for (let i = 0; i < 8; i++) both.echo();
    expect(updates).toEqual([">", ">"]);
  });
});

describe("renegotiation", () => {
  const allowed = { versions: ["1.2"], renegotiation: true };

  test.each(["client", "server"])("may be begun by the %s, and holds data meanwhile", (side) => {
    const both = connected({ ...trusting(), ...allowed }, { ...identity(), ...allowed });
    const before = both.client.connection.exportKeyingMaterial("label", 16);
    both[side].connection.renegotiate();
    both.client.say(" during");
    expect(both.run().server.text()).toBe("ping during");
    expect([both.client.renegotiations, both.server.renegotiations]).toEqual([1, 1]);
    expect(both.echo().client.connection.exportKeyingMaterial("label", 16)).not.toEqual(before);
  });

  test.each(["client", "server"])("is declined unless asked for, when the %s begins it", (side) => {
    const on = (which) => (which === side ? allowed : { versions: ["1.2"] });
    const both = connected({ ...trusting(), ...on("client") }, { ...identity(), ...on("server") });
    both[side].connection.renegotiate();
    expect(both.echo().server.renegotiations).toBe(0);
  });

  test("must not change who the server is", () => {
    const identities = [identity(), identity("secp384r1")];
    const both = connected(
      { ...trusting(), ...allowed },
      { sni: () => identities.shift(), ...allowed },
    );
    both.client.connection.renegotiate();
    expect(both.run().client.error.message).toMatch(/changed its identity/);
  });

  test("stops at its limit", () => {
    const both = connected(
      { psk: PSK, ...allowed },
      { psk: findPsk, ...allowed, limits: { renegotiations: 2 } },
    );
    for (let i = 0; i < 4; i++) both.echo().client.connection.renegotiate();
    expect(both.echo().server.renegotiations).toBe(2);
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
