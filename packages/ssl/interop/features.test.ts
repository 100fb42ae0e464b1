import { readFileSync } from "node:fs";
import { toHex, toUtf8 } from "@tinsel/core";
import { meet } from "./exchange.ts";
import { matrix } from "./matrix.ts";

const CBC = { ciphersuites: ["TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256"] };
const server = ["secp256r1"];
const longest = (side) => Math.max(...side.received.map(({ length }) => length));

/**
 * Each feature gives, for a cell of the matrix, the arguments that turn it on in each peer that has
 * it there; then the rest of its scenario; then what to do and expect.
 */
const FEATURES = {
  "ALPN and SNI": () => [
    { openssl: ["-alpn", "x,coap"], gnutls: ["--alpn=x", "--alpn=coap"], mbedtls: ["alpn=x,coap"] },
    { ours: { alpn: ["coap", "y"] } },
    async (meeting, expect) =>
      expect(await meeting.talk()).toMatchObject({ alpn: "coap", serverName: "localhost" }),
  ],

  "a client certificate": () => [
    { openssl: [], gnutls: [], mbedtls: [] },
    { client: ["rsa"] },
    async (meeting, expect) => expect((await meeting.talk()).authorized).toBe(true),
  ],

  "CBC without encrypt-then-MAC": ({ version }) => [
    version === "1.2" && { openssl: [], gnutls: [], mbedtls: [] },
    { ours: { ...CBC, encryptThenMac: false } },
    async (meeting, expect) => expect((await meeting.talk(300)).ciphersuite).toMatch(/CBC/),
  ],

  "encrypt-then-MAC and the extended master secret": ({ version, role }) => [
    version === "1.2" && role === "server" && { gnutls: [] },
    { ours: { ...CBC, extendedMasterSecret: "required" } },
    async (meeting, expect) => {
      await meeting.talk();
      expect(meeting.other.output).toMatch(/extended master secret, safe renegotiation, EtM/);
    },
  ],

  "no extended master secret": ({ version }) => [
    version === "1.2" && { openssl: [], gnutls: [], mbedtls: [] },
    { ours: { extendedMasterSecret: false } },
    async (meeting, expect) => expect((await meeting.talk()).version).toBe("1.2"),
  ],

  "a maximum fragment length": ({ role, dtls }) => [
    !dtls && { openssl: role === "server" ? ["-maxfraglen", 512] : [] },
    { server: ["rsa"], ours: role === "client" ? { maxFragmentLength: 512 } : {} },
    async (meeting, expect) => {
      await meeting.talk(2000);
      expect(longest(meeting.side)).toBe(512);
    },
  ],

  "a maximum fragment length, which cuts DTLS messages": ({ role, dtls }) => [
    dtls && {
      openssl: role === "server" ? ["-maxfraglen", 512] : [],
      mbedtls: role === "server" ? ["max_frag_len=512"] : [],
    },
    { server: ["rsa"], ours: role === "client" ? { maxFragmentLength: 512 } : {} },
    async (meeting, expect) => {
      await meeting.talk();
      expect(meeting.side.connection.maxMessageSize).toBe(512);
    },
  ],

  "a record size limit": ({ dtls, version }) => [
    !dtls && { gnutls: [] },
    { ours: { recordSizeLimit: 600 } },
    async (meeting, expect, role) => {
      // Of a long line, gnutls-cli sends only what fits one record.
      await meeting.talk(role === "client" ? 2000 : 0);
      if (role === "server") meeting.other.write(`${"x".repeat(2000)}\n`);
      await meeting.until((side) => longest(side) > 500);
      expect(longest(meeting.side)).toBe(version === "1.3" ? 599 : 600);
    },
  ],

  "the exporter": ({ role, version }) => [
    {
      openssl: ["-keymatexport", "EXPERIMENTAL x", "-keymatexportlen", 40],
      gnutls: role === "server" && ["--keymatexport", "EXPERIMENTAL x", "--keymatexportsize", 40],
      mbedtls: version === "1.3" && ["exp_label=EXPERIMENTAL x", "exp_len=40"],
    },
    {},
    async (meeting) => {
      await meeting.talk();
      const exported = meeting.side.connection.exportKeyingMaterial("EXPERIMENTAL x", 40);
      await meeting.other.printed(new RegExp(toHex(exported), "i"));
    },
  ],

  "the key log": () => {
    const lines = [];
    return [
      { openssl: [] },
      { manual: true, ours: { keyLog: (line) => lines.push(line) } },
      async (meeting, expect, role) => {
        const file = meeting.file("keys.log", "");
        await meeting.launch("-keylogfile", file);
        if (role === "client") await meeting.connect();
        await meeting.talk();
        expect(lines.sort()).toEqual(
          readFileSync(file, "utf8")
            .match(/^[A-Z].*/gm)
            .sort(),
        );
      },
    ];
  },

  "an external PSK with a key share": ({ version }) => [
    version === "1.3" && { openssl: [], gnutls: [], mbedtls: [] },
    { server: undefined, psk: true, ours: { pskModes: ["psk_ephemeral"] } },
    async (meeting, expect) =>
      expect(await meeting.talk()).toMatchObject({
        pskIdentity: "device-1",
        group: expect.any(String),
      }),
  ],

  "an external PSK alone": ({ version }) => [
    version === "1.3" && { openssl: ["-allow_no_dhe_kex"], gnutls: [], mbedtls: [] },
    { server: undefined, psk: true, ours: { pskModes: ["psk"] } },
    async (meeting, expect) =>
      expect(await meeting.talk()).toMatchObject({ pskIdentity: "device-1", group: undefined }),
  ],

  "no middlebox compatibility": ({ version, role }) => [
    version === "1.3" && {
      openssl: ["-no_middlebox"],
      ...(role === "client" && { gnutls: [], mbedtls: [] }),
    },
    { ours: { middleboxCompatibility: false } },
    async (meeting, expect) => {
      await meeting.talk();
      expect(meeting.side.sent.map(toHex).join()).not.toContain("140303000101");
    },
  ],

  "a HelloRetryRequest": ({ version, role }) => {
    const lines = [];
    const groups = role === "client" ? ["X25519MLKEM768", "x448", "secp384r1"] : ["secp384r1"];
    const only = (...args) => (role === "client" ? args : []);
    return [
      version === "1.3" && {
        openssl: only("-groups", "P-384"),
        gnutls: only("--priority", "NORMAL:-GROUP-ALL:+GROUP-SECP384R1"),
        mbedtls: only("groups=secp384r1"),
      },
      { ours: { groups, trace: (line) => lines.push(line) } },
      async (meeting, expect) => {
        expect((await meeting.talk()).group).toBe("secp384r1");
        expect(lines.filter((line) => line.includes("ClientHello"))).toHaveLength(2);
      },
    ];
  },

  KeyUpdate: ({ version }) => {
    const lines = [];
    return [
      version === "1.3" && { openssl: [], gnutls: [] },
      { ours: { trace: (line) => lines.push(line) } },
      async (meeting, expect) => {
        await meeting.talk();
        meeting.side.connection.updateKeys(true);
        await meeting.talk();
        expect(lines.join()).toMatch(/> KeyUpdate.*< KeyUpdate/);
      },
    ];
  },

  "renegotiation that we begin": ({ version, role, dtls }) => [
    version === "1.2" && {
      // The DTLS server of OpenSSL 3.0 signs the first handshake's randoms again, which no client
      // but its own accepts. Mbed TLS's does not either.
      openssl: role === "client" ? !dtls && ["-client_renegotiation"] : [],
      gnutls: !dtls && [],
    },
    { ours: { renegotiation: true } },
    async (meeting, expect) => {
      await meeting.talk();
      meeting.side.connection.renegotiate();
      await meeting.until((side) => side.renegotiations);
      expect((await meeting.talk()).resumed).toBe(false);
    },
  ],

  "renegotiation that the peer begins": ({ peer, version, role, dtls }) => [
    version === "1.2" && {
      gnutls: role === "server" && !dtls && ["--rehandshake"],
      mbedtls: ["renegotiation=1", "renegotiate=1", "exchanges=2"],
    },
    { ours: { renegotiation: true } },
    async (meeting) => {
      // gnutls-cli takes no data while it renegotiates, and ssl_server2 first wants a request.
      if (peer.name === "mbedtls") await meeting.talk();
      await meeting.until((side) => side.renegotiations);
      if (peer.name !== "mbedtls") await meeting.talk();
    },
  ],

  "an MTU of 256": ({ dtls, role }) => [
    // Neither of the other two servers reassembles a hello that comes without a cookie.
    dtls && {
      openssl: ["-mtu", 256],
      gnutls: ["--mtu", 256],
      mbedtls: role === "client" && ["mtu=256"],
    },
    {
      server: ["rsa"],
      client: ["rsa"],
      ours: { mtu: 256, ciphersuites: ["TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256"] },
    },
    async (meeting, expect) => expect((await meeting.talk()).authorized).toBe(true),
  ],

  SRTP: ({ dtls, role }) => [
    dtls && {
      openssl: [
        "-use_srtp",
        "SRTP_AES128_CM_SHA1_32",
        "-keymatexport",
        "EXTRACTOR-dtls_srtp",
        "-keymatexportlen",
        60,
      ],
      gnutls: role === "server" && [
        "--srtp-profiles",
        "SRTP_AES128_CM_HMAC_SHA1_32",
        "--keymatexport",
        "EXTRACTOR-dtls_srtp",
        "--keymatexportsize",
        60,
      ],
      mbedtls: ["use_srtp=1", "srtp_force_profile=2"],
    },
    {
      ours: { srtp: { profiles: ["SRTP_AES128_CM_HMAC_SHA1_80", "SRTP_AES128_CM_HMAC_SHA1_32"] } },
    },
    async (meeting, expect) => {
      const { srtp } = await meeting.talk();
      expect(srtp.profile).toBe("SRTP_AES128_CM_HMAC_SHA1_32");
      await meeting.other.printed(new RegExp(Object.values(srtp.keys()).map(toHex).join(""), "i"));
    },
  ],

  ...Object.fromEntries(
    [
      ["an AEAD", {}],
      ["encrypt-then-MAC", CBC],
      ["MAC-then-encrypt", { ...CBC, encryptThenMac: false }],
    ].map(([name, options]) => [
      `connection IDs with ${name}`,
      ({ dtls }) => [
        dtls && { mbedtls: ["cid=1", "cid_val=beef01"] },
        { ours: { ...options, connectionId: 5 } },
        async (meeting) => {
          const id = toHex((await meeting.talk()).connectionId).replace(/../g, "$& ");
          await meeting.other.printed(new RegExp(`Peer CID \\(length 5 Bytes\\): ${id}`));
        },
      ],
    ]),
  ),
};

matrix("Features", (cell, test) => {
  const { peer, role, protocol } = cell;
  for (const [name, describe] of Object.entries(FEATURES)) {
    const [peers, scenario, check] = describe(cell);
    if (!peers?.[peer.name]) continue;
    test(name, async (context) => {
      const meeting = await meet(context, peer, role, {
        ...protocol,
        server,
        args: peers[peer.name],
        ...scenario,
      });
      await check(meeting, context.expect, role);
    });
  }
});

/** As a client we connect twice. As a server we leave that to the peer. */
async function secondConnection(meeting, peer, role, own = {}) {
  if (role === "client") {
    await meeting.launch();
    await meeting.connect();
    await meeting.talk();
    await meeting.until((side) => side.sessions.length);
    await meeting.connect({ session: meeting.side.sessions[0], ...own });
  } else if (peer.name === "openssl") {
    const file = meeting.file("session.pem", "");
    await meeting.launch("-sess_out", file);
    await meeting.talk();
    await meeting.launch(
      "-sess_in",
      file,
      ...(own.earlyData ? ["-early_data", meeting.file("early", own.earlyData)] : []),
    );
  } else if (peer.name === "gnutls") {
    await meeting.launch(
      "--resume",
      "--waitresumption",
      ...(own.earlyData ? ["--earlydata", meeting.file("early", own.earlyData)] : []),
    );
  } else await meeting.launch("reconnect=1", "new_session_tickets=1");
  await meeting.until(() => meeting.sides.length === 2);
  return meeting.talk();
}

matrix("Resumption", ({ peer, role, protocol, version, dtls }, test) => {
  // gnutls-serv keeps no sessions in DTLS.
  if (peer.name === "gnutls" && dtls && role === "client") return;
  const scenario = { ...protocol, server, manual: true };

  for (const tickets of version === "1.2" ? [undefined, false] : [undefined]) {
    test(tickets === false ? "by session id" : "by ticket", async (context) => {
      const meeting = await meet(context, peer, role, { ...scenario, ours: { tickets } });
      context.expect((await secondConnection(meeting, peer, role)).resumed).toBe(true);
    });
  }

  if (version !== "1.3") return;
  test("with early data", async (context) => {
    const enabling = {
      openssl: ["-early_data"],
      gnutls: ["--earlydata", "--maxearlydata=1000"],
      mbedtls: ["early_data=1"],
    };
    const args = role === "client" || peer.name === "mbedtls" ? enabling[peer.name] : [];
    const ours = role === "server" ? { earlyData: true } : {};
    const meeting = await meet(context, peer, role, { ...scenario, args, ours });
    const info = await secondConnection(meeting, peer, role, { earlyData: toUtf8("early bird\n") });
    context.expect(info).toMatchObject({ resumed: true, earlyDataAccepted: true });
    if (role === "server") context.expect(meeting.side.text()).toMatch(/^(early bird|GET)/);
  });
});
