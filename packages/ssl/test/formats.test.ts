// The samples were written by the release that brought in each version. Never make them anew.
import { fromHex } from "@tinsel/core";
import { createDtlsClient, createTickets } from "@tinsel/ssl";
import { expect, test } from "vitest";
import sample from "./samples/version-1.json" with { type: "json" };
import { network } from "./support/network.ts";
import { connected } from "./support/pair.ts";
import { findPsk, identity, PSK } from "./support/pki.ts";

test.each(Object.entries(sample.sessions))(
  "a session of version 1 resumes: %s",
  (title, session) => {
    const common = { ca: sample.ca, now: () => sample.time + 1000 };
    const { client, server } = connected(
      {
        ...common,
        serverName: "localhost",
        versions: [title.slice(4, 7)],
        session: fromHex(session),
      },
      {
        ...common,
        ...identity(),
        clientAuth: "required",
        tickets: createTickets({ keys: [fromHex(sample.ticketKey)] }),
        sessionCache: { lifetime: 3600, get: (id) => fromHex(sample.cache[id]) },
      },
    );
    const facts = (name) => ({ resumed: true, authorized: true, subject: `CN=${name}` });
    const seen = ({ info }) => ({ ...info, subject: `${info.peerCertificates[0].subject}` });
    expect(seen(client)).toMatchObject(facts("secp256r1"));
    expect(seen(server)).toMatchObject(facts("secp384r1"));
  },
);

test("both ends of a DTLS connection of version 1 go on", async () => {
  const net = network({ psk: findPsk, connectionId: true });
  const client = net.device("new address");
  const saved = (side) => [fromHex(sample.connections[side]), () => true];
  await net.listener.restore(...saved("server"));
  client.connection = await createDtlsClient({ psk: PSK }).restore(
    ...saved("client"),
    client.events,
  );
  net.echo(client);
  expect(net.server.info).toMatchObject({ pskIdentity: PSK.identity, ciphersuiteId: 0xc0a8 });
});
