import { createDtlsClient } from "@tinsel/ssl";
import { describe, expect, test } from "vitest";
import { network } from "./support/network.ts";
import { mutual } from "./support/options.ts";
import { identity, trusting } from "./support/pki.ts";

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
