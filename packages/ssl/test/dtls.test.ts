import { concat, fromUtf8, toUtf8 } from "@tinsel/core";
import { ciphersuites, createDtlsClient, createDtlsServer } from "@tinsel/ssl";
import { seededRandom, thrownBy } from "@tinsel/workspace/testing";
import { describe, expect, test } from "vitest";
import { writeFragment } from "../src/dtls/records.ts";
import { Sender } from "../src/dtls/sender.ts";
import { plaintext } from "../src/record/protection.ts";
import { network } from "./support/network.ts";
import { authority, findPsk, identity, PSK, trusting } from "./support/pki.ts";

const device = { psk: PSK, ciphersuites: ["TLS_PSK_WITH_AES_128_CCM_8"] };
const gateway = { psk: findPsk };
const mutual = () => ({ ...identity(), ca: authority().cert, clientAuth: "required" });

function established(client = {}, server = {}) {
  const net = network({ ...gateway, ...server });
  return [net, net.echo(net.connect({ ...device, ...client }))];
}

/** The datagram of a message that the network did not carry. */
function intercepted(net, side, text) {
  const { fate } = net;
  net.fate = () => [];
  side.say(text);
  net.fate = fate;
  return net.log.at(-1).datagram;
}

test("every key exchange and record protection works, with connection IDs and without", () => {
  const sample = ciphersuites().filter(({ name }) =>
    /WITH_AES_128_CBC_SHA$|JPAKE|TLS_PSK_WITH_[ACN]/.test(name),
  );
  const secrets = { ecjpake: "J01NME", connectionId: 4 };
  const net = network({
    ...secrets,
    ...gateway,
    identities: [identity(), identity("rsa")],
    ciphersuites: sample.map(({ id }) => id),
  });
  for (const [i, { id, name }] of sample.entries()) {
    const options = {
      ...secrets,
      ...trusting(),
      psk: PSK,
      ciphersuites: [id],
      encryptThenMac: i % 4 < 2,
    };
    const client = net.connect({ ...options, connectionId: i % 2 ? 3 : false }, name);
    expect(net.echo(client).info.ciphersuite).toBe(name);
  }
});

test("1,000 of 1,000 handshakes get through loss, duplication, reordering and an MTU of 256", () => {
  const harsh = {
    mtu: 256,
    retransmission: { attempts: 200, max: 4000 },
    groups: ["x25519", "secp256r1"],
  };
  let finished = 0;
  for (let seed = 1; seed <= 1000; seed++) {
    const random = seededRandom(seed);
    const chance = () => random(1)[0] / 256;
    const fate = () =>
      chance() < 0.3 ? [] : chance() < 0.3 ? [chance() * 500, chance() * 3000] : [chance() * 500];
    const certificates = seed % 4 === 0;
    const extras = { ...harsh, connectionId: seed % 3 === 0, packing: seed % 5 > 0 };
    const net = network({ ...extras, ...(certificates ? mutual() : gateway) }, fate);
    const client = net.connect({
      ...extras,
      ...(certificates ? { ...trusting(), ...identity() } : device),
    });
    for (let i = 0; i < 8; i++) client.say(`${i}`);
    net.run();

    const received = net.server.received.map(fromUtf8);
    expect(new Set(received).size, `seed ${seed}`).toBe(received.length);
    expect(Math.max(...net.log.map(({ datagram }) => datagram.length))).toBeLessThanOrEqual(256);
    if (client.info && net.server.info && net.listener.size === 1) finished++;
    else expect.soft(client.error ?? net.server.error ?? "stuck", `seed ${seed}`).toBeUndefined();
  }
  expect(finished).toBe(1000);
});

test("resumption and renegotiation get through loss too", () => {
  const patient = { retransmission: { attempts: 200, max: 4000 }, renegotiation: true, mtu: 256 };
  for (let seed = 1; seed <= 100; seed++) {
    const random = seededRandom(seed);
    const [net, first] = established(patient, patient);
    const lossy = () => (random(1)[0] < 77 ? [] : [random(1)[0], random(1)[0] * 8]);
    net.fate = lossy;
    const client = net.connect({ ...device, ...patient }, "again", { session: first.sessions[0] });
    expect(net.run().server.info.resumed).toBe(true);
    for (const side of [client, net.server, client]) {
      side.connection.renegotiate();
      net.run();
    }
    net.fate = () => [1];
    expect([net.echo(client).renegotiations, net.server.renegotiations], `seed ${seed}`).toEqual([
      3, 3,
    ]);
  }
});

test("messages keep their boundaries, and one that cannot fit is refused whole", () => {
  const [net, client] = established({ mtu: 300 });
  const { maxMessageSize } = client.connection;
  for (const size of [1, maxMessageSize]) client.connection.send(new Uint8Array(size));
  expect(
    thrownBy(() => client.connection.send(new Uint8Array(maxMessageSize + 1))).message,
  ).toMatch(/does not fit/);
  expect(
    net
      .run()
      .server.received.slice(1)
      .map(({ length }) => length),
  ).toEqual([1, 271]);
});

test("junk, forgeries and replays end no session and deliver nothing", () => {
  for (const connectionId of [false, true]) {
    const [net, client] = established({ connectionId }, { connectionId });
    const random = seededRandom(7);
    const genuine = net.log.slice();
    const noise = genuine.flatMap(({ datagram, toServer }) => [
      [datagram, toServer],
      ...Array.from(datagram, (byte, i) => [datagram.with(i, byte ^ (1 << (i & 7))), toServer]),
      ...Array.from(datagram, (_, i) => [datagram.subarray(0, i), toServer]),
      [concat(datagram.subarray(0, 13), random(datagram.length)), toServer],
      [new Sender(0, plaintext).seal(21, Uint8Array.of(2, 40)), toServer],
    ]);
    const { server } = net;
    for (const [datagram, toServer] of noise) {
      if (toServer) net.listener.receive(datagram, "device");
      else client.connection.receive(datagram);
    }
    net.run();
    expect([server.text(), client.text()]).toEqual(["ping", "ping"]);
    net.echo(client, server);
  }
});

test("the replay window takes what is late by 63 records, and nothing twice", () => {
  const [net, client] = established();
  const datagrams = Array.from({ length: 70 }, (_, i) => intercepted(net, client, `${i}`));
  net.server.received.length = 0;
  for (const i of [69, 5, 6, 37, 38, 6, 37, 38, 69, 68])
    net.listener.receive(datagrams[i], "device");
  expect(net.server.received.map(fromUtf8)).toEqual(["69", "6", "37", "38", "68"]);
});

test("with badMacLimit, that many forgeries end the session", () => {
  const [net, client] = established({}, { badMacLimit: 2 });
  const datagram = intercepted(net, client, "x");
  const states = [1, 2].map((bit) => {
    net.listener.receive(datagram.with(-1, datagram.at(-1) ^ bit), "device");
    return net.server.connection.state;
  });
  expect([states, net.listener.size]).toEqual([["open", "failed"], 0]);
});

test("an unprotected Finished that was sent ahead does not count", () => {
  const net = network(gateway, (datagram, toServer) => {
    if (toServer && datagram[13] === 16) {
      const forged = writeFragment({
        type: 20,
        length: 12,
        sequence: 3,
        offset: 0,
        data: new Uint8Array(12),
      });
      net.listener.receive(new Sender(0, plaintext).seal(22, forged), "device");
    }
    return [1];
  });
  expect(net.echo(net.connect(device)).info.pskIdentity).toBe(PSK.identity);
});

describe("cookies", () => {
  const firstHello = () => {
    const net = network(gateway, () => []);
    net.connect(device);
    return net.log[0].datagram;
  };

  test("100,000 hellos without one leave no state, and no answer is larger than its hello", () => {
    const hello = firstHello();
    let [answers, largest] = [0, 0];
    const listener = createDtlsServer(gateway).listen({
      accept: () => expect.unreachable(),
      transmit(answer) {
        answers++;
        largest = Math.max(largest, answer.length);
      },
    });
    for (let i = 0; i < 100_000; i++) listener.receive(hello, `address ${i}`);
    expect([answers, listener.size]).toEqual([100_000, 0]);

    // The least that is answered at all: a fragment that ends with an empty cookie.
    const least = (length) =>
      new Sender(0, plaintext).seal(
        22,
        writeFragment({
          type: 1,
          length: 99,
          sequence: 0,
          offset: 0,
          data: new Uint8Array(length),
        }),
      );
    for (const length of [35, 36]) listener.receive(least(length), "address");
    expect(answers).toBe(100_001);
    expect(largest).toBeLessThanOrEqual(least(36).length);
  });

  test("are good for one address, for a minute, and on every machine with the secret", () => {
    const shared = { ...gateway, cookieSecret: new Uint8Array(32).fill(9) };
    const [net] = established({}, shared);
    const hello = net.log[2].datagram;
    const accepts = (address, later = 0, options = shared) => {
      const other = network(options, () => []);
      other.time = Date.now() + later;
      other.listener.receive(hello, address);
      return other.listener.size;
    };
    expect([
      accepts("device"),
      accepts("other"),
      accepts("device", 62_000),
      accepts("device", 0, gateway),
    ]).toEqual([1, 0, 0, 0]);
  });
});

describe("a client that starts again from the same port", () => {
  test("replaces its old connection", () => {
    const [net] = established();
    const old = net.server;
    net.echo(net.connect(device));
    expect([old.error.code, net.listener.size]).toEqual(["MBEDTLS_ERR_SSL_CLIENT_RECONNECT", 1]);
  });

  test("does not if it is only a replay of an earlier start", () => {
    const [net] = established();
    const earlier = net.log.filter(({ toServer }) => toServer);
    const client = net.echo(net.connect(device));
    const { server } = net;
    for (const { datagram } of earlier) net.listener.receive(datagram, "device");
    net.echo(client, server);
    expect(net.listener.size).toBe(1);
  });
});

describe("a failure says what is known and what is likely", () => {
  test("a wrong PSK", () => {
    const net = network(gateway);
    const client = net.connect({ ...device, psk: { ...PSK, key: new Uint8Array(16) } });
    expect(net.run().server.error.message).toMatch(/PSK or password probably differs/);
    expect(client.error.message).toMatch(/bad_record_mac.*PSK or password probably differs/);
  });

  test("a wrong PSK at a server that keeps silent", () => {
    const net = network(gateway, (datagram) => (datagram[0] === 21 ? [] : [1]));
    const client = net.connect({ ...device, psk: { ...PSK, key: new Uint8Array(16) } });
    net.run();
    expect(client.error.message).toMatch(/Timed out.*probably differs.*identity/);
  });

  test("an unknown identity", () => {
    const net = network(gateway);
    const client = net.connect({ ...device, psk: { ...PSK, identity: "stranger" } });
    expect(net.run().server.error.message).toMatch(/"stranger"/);
    expect(client.error.message).toMatch(/no key for our PSK identity/);
  });

  test("a silent peer, after waits that double", () => {
    const times = [];
    const net = network(gateway, () => times.push(net.time) && []);
    const client = net.connect(device);
    net.run();
    expect([...times, net.time].map((time) => (time - times[0]) / 1000)).toEqual([
      0, 1, 3, 7, 15, 31, 63, 123,
    ]);
    expect(client.error).toMatchObject({
      code: "MBEDTLS_ERR_SSL_TIMEOUT",
      message: expect.stringMatching(/ServerHello.*firewall/),
    });
  });
});

describe("with a connection ID", () => {
  const withId = { connectionId: true };

  test("a device that changes its address keeps its session", () => {
    const [net, client] = established(withId, withId);
    client.move("elsewhere");
    net.echo(client);
    expect(net.server.address).toBe("elsewhere");
  });

  test("neither a replayed, a late nor a forged record moves it", () => {
    const [net, client] = established(withId, withId);
    const [late, fresh, forged] = ["a", "b", "c"].map((text) => intercepted(net, client, text));
    net.listener.receive(fresh, "device");
    for (const datagram of [fresh, late, forged.with(-1, ~forged.at(-1))])
      net.listener.receive(datagram, "attacker");
    expect([net.server.text(), net.server.address]).toEqual(["pingba", "device"]);
  });

  test("a new device at its old address does not end it", () => {
    const [net, client] = established(withId, withId);
    const { server } = net;
    client.move("elsewhere");
    net.echo(net.connect(device));
    net.echo(client, server);
    expect(net.listener.size).toBe(2);
  });
});

test("SRTP gives both sides one profile, MKI and set of keys", () => {
  const mki = toUtf8("mki");
  const profiles = ["SRTP_AES128_CM_HMAC_SHA1_80", "SRTP_AEAD_AES_256_GCM"];
  const [net, client] = established(
    { srtp: { profiles, mki } },
    { srtp: { profiles: profiles.toReversed() } },
  );
  for (const { info } of [client, net.server])
    expect(info.srtp).toMatchObject({ profile: profiles[1], mki });
  expect(client.info.srtp.keys()).toEqual(net.server.info.srtp.keys());
  expect(Object.values(client.info.srtp.keys()).map(({ length }) => length)).toEqual([
    32, 32, 12, 12,
  ]);
});

describe("a saved connection", () => {
  const options = () => ({ ...mutual(), connectionId: true, renegotiation: true, alpn: ["coap"] });
  const clientOptions = () => ({
    ...trusting(),
    ...identity(),
    connectionId: 2,
    renegotiation: true,
    alpn: ["coap"],
  });
  const once =
    (seen = new Set()) =>
    (id) =>
      !seen.has(id) && !!seen.add(id);

  function saved() {
    const net = network(options());
    const client = net.echo(net.connect(clientOptions()));
    return { net, client, info: net.server.info, bytes: net.server.connection.save() };
  }

  test("goes on under another listener, still refusing replays, and can renegotiate", async () => {
    const { net, client, info, bytes } = saved();
    const replay = net.log.findLast(({ toServer }) => toServer).datagram;
    expect([net.server.connection.state, net.listener.size]).toEqual(["closed", 0]);
    net.listen(options());
    net.listener.receive(replay, "device");
    expect(net.strays).toEqual([info.connectionId]);

    await net.listener.restore(bytes, once());
    net.listener.receive(replay, "device");
    expect(net.server.received).toEqual([]);
    expect(net.server.info).toMatchObject({
      ...info,
      verdict: undefined,
      peerCertificates: [{ der: info.peerCertificates[0].der }],
    });
    client.connection.renegotiate();
    expect(net.echo(client).renegotiations).toBe(1);
  });

  test("of a client goes on too", async () => {
    const net = network(options());
    const bytes = net.echo(net.connect(clientOptions())).connection.save();
    const client = net.device("after sleep");
    client.connection = await createDtlsClient(clientOptions()).restore(
      bytes,
      once(),
      client.events,
    );
    expect(net.echo(client).info.alpn).toBe("coap");
  });

  test("is restored once: its bytes are wiped, and a copy fails its claim", async () => {
    const { net, bytes } = saved();
    const [copy, claim] = [bytes.slice(), once()];
    (await net.listener.restore(bytes, claim))[Symbol.dispose]();
    await expect(net.listener.restore(bytes, () => true)).rejects.toThrow(/already restored/);
    await expect(net.listener.restore(copy.slice())).rejects.toThrow(/claim/);
    await expect(net.listener.restore(copy, claim)).rejects.toThrow(/repeat nonces/);
  });

  test("is refused if any byte of it is damaged", async () => {
    const { net, bytes } = saved();
    for (let i = 0; i < bytes.length; i += 7) {
      await expect(net.listener.restore(bytes.with(i, bytes[i] ^ 1), () => true)).rejects.toThrow(
        /saved connection/,
      );
    }
  });
});

describe("around the last flight", () => {
  const isLastFlight = (datagram, toServer) =>
    !toServer && (datagram[0] === 20 || datagram[13] === 4);

  test("a client that repeats its Finished without end gets few answers", () => {
    const patient = { retransmission: { attempts: 100, max: 1000 } };
    const net = network(gateway, (...sent) => (isLastFlight(...sent) ? [] : [1]));
    net.connect({ ...device, ...patient });
    expect(
      net.run().log.filter(({ datagram, toServer }) => isLastFlight(datagram, toServer)),
    ).toHaveLength(17);
  });

  test("data and close_notify that overtake Finished are kept for after it", () => {
    const net = network({ ...gateway, packing: false }, (datagram, toServer) => {
      if (net.server) {
        net.server.events.connected = () => {
          net.server.say("bye");
          net.server.connection.close();
        };
      }
      return [!toServer && datagram[0] === 22 && datagram[4] === 1 ? 50 : 1];
    });
    const client = net.connect(device);
    net.run();
    expect([client.text(), client.ended, client.error]).toEqual(["bye", true, undefined]);
  });

  test("the largest message that a handshake takes still fits when it has ended", () => {
    const options = { ciphersuites: ["TLS_PSK_WITH_AES_256_CBC_SHA384"], connectionId: 32 };
    const net = network({ ...gateway, ...options });
    const client = net.connect({ psk: PSK, ...options });
    const message = new Uint8Array(client.connection.maxMessageSize);
    client.connection.send(message);
    expect(net.run().server.received).toEqual([message]);
  });
});

test("a session whose keys have gone dormant behind hundreds of others goes on", () => {
  const [net, client] = established();
  const { server } = net;
  for (let i = 0; i < 600; i++) net.connect(device, `device ${i}`);
  expect(net.run().listener.size).toBe(601);
  net.echo(client, server);
});
