// Plain ES2020 with no imports, so that the same text also runs inside QuickJS.

/** Connects a client and a server in memory, has them swap data, and gives what they agreed on. */
export function exchange(clientSsl, serverSsl, { client, server, dtls }) {
  const queue = [];
  const received = [];
  const sides = [];
  let failure;
  const events = (side) => ({
    transmit: (bytes) => queue.push([1 - side, bytes]),
    data: (bytes) => received.push(`${side}:${bytes.join("")}`),
    failed: (error) => {
      failure = failure || error;
    },
  });
  let listener;
  if (dtls) {
    listener = serverSsl.createDtlsServer(server).listen({
      transmit: events(1).transmit,
      accept(connection) {
        sides[1] = connection;
        return events(1);
      },
    });
  } else sides[1] = serverSsl.createServer(server).accept(events(1));
  sides[0] = (dtls ? clientSsl.createDtlsClient(client) : clientSsl.createClient(client)).connect(
    events(0),
  );

  function deliver() {
    for (let steps = 0; queue.length > 0 && steps < 1000; steps++) {
      const [side, bytes] = queue.shift();
      if (listener && side === 1) listener.receive(bytes, "client");
      else sides[side].receive(bytes);
    }
    if (failure) throw failure;
  }
  deliver();
  sides[0].send(Uint8Array.of(1, 2, 3));
  deliver();
  sides[1].send(Uint8Array.of(4, 5));
  deliver();
  const outcome = `${sides[0].info.ciphersuite} ${received.join(" ")}`;
  sides[0].close();
  sides[1].close();
  deliver();
  return outcome;
}

/** What `exchange` gives when all goes well. */
export const success = (suite) => `${suite} 1:123 0:45`;
