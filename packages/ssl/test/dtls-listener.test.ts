import { createDtlsServer } from "@tinsel/ssl";
import { describe, expect, test } from "vitest";
import { writeFragment } from "../src/dtls/records.ts";
import { Sender } from "../src/dtls/sender.ts";
import { plaintext } from "../src/record/protection.ts";
import { device, established, gateway, intercepted } from "./support/devices.ts";
import { network } from "./support/network.ts";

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
