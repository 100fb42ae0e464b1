import { describe, expect, test } from "vitest";
import { device, gateway } from "./support/devices.ts";
import { network } from "./support/network.ts";
import { PSK } from "./support/pki.ts";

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
