import { concat, fromUtf8, toUtf8 } from "@tinsel/core";
import { ciphersuites } from "@tinsel/ssl";
import { seededRandom, thrownBy } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { writeFragment } from "../src/dtls/records.ts";
import { Sender } from "../src/dtls/sender.ts";
import { plaintext } from "../src/record/protection.ts";
import { device, established, gateway, intercepted } from "./support/devices.ts";
import { network } from "./support/network.ts";
import { mutual } from "./support/options.ts";
import { identity, PSK, trusting } from "./support/pki.ts";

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

test("a session whose keys have gone dormant behind hundreds of others goes on", () => {
  const [net, client] = established();
  const { server } = net;
  for (let i = 0; i < 600; i++) net.connect(device, `device ${i}`);
  expect(net.run().listener.size).toBe(601);
  net.echo(client, server);
});
