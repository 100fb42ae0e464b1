import { createDtlsClient, createDtlsServer } from "@tinsel/ssl";
import { recorder } from "./pair.ts";

/**
 * A DTLS listener and its clients on a virtual clock. `fate` gives the delays after which copies of
 * a datagram arrive: none to lose it.
 */
export function network(serverOptions, fate = () => [1]) {
  const queue = [];
  const clients = new Map();
  const net = { time: Date.now(), accepted: [], strays: [], log: [], fate };
  const now = () => net.time;
  const schedule = (time, action) => {
    const index = queue.findIndex((entry) => entry.time > time);
    queue.splice(index < 0 ? queue.length : index, 0, { time, action });
  };
  const carry = (datagram, toServer, address) => {
    net.log.push({ datagram, toServer, address });
    for (const delay of net.fate(datagram, toServer)) {
      schedule(net.time + delay, () =>
        toServer
          ? net.listener.receive(datagram, address)
          : clients.get(address)?.connection.receive(datagram),
      );
    }
  };
  const side = () => {
    const made = recorder();
    made.events.moved = (address) => Object.assign(made, { address });
    made.events.deadline = (time) =>
      time === undefined || schedule(time, () => made.connection.tick());
    return made;
  };

  /** Replaces the listener, as when another process takes over the socket. */
  net.listen = (options) => {
    net.listener = createDtlsServer({ now, ...options }).listen({
      transmit: (datagram, address) => carry(datagram, false, address),
      stray: (id) => net.strays.push(id),
      accept(connection, address) {
        net.server = Object.assign(side(), { connection, address });
        net.accepted.push(net.server);
        return net.server.events;
      },
    });
  };
  /** A client without a connection yet. */
  net.device = (address) => {
    const client = side();
    client.move = (to) => {
      clients.delete(client.address);
      clients.set(to, Object.assign(client, { address: to }));
    };
    client.move(address);
    client.events.transmit = (datagram) => carry(datagram, true, client.address);
    return client;
  };
  net.connect = (options, address = "device", own = {}) => {
    const client = net.device(address);
    client.connection = createDtlsClient({ now, ...options }).connect(client.events, own);
    return client;
  };
  /** Runs until nothing is left to happen, or nothing by the time `end`. */
  net.run = (end = Infinity) => {
    while (queue[0]?.time <= end) {
      const { time, action } = queue.shift();
      net.time = Math.max(net.time, time);
      action();
    }
    return net;
  };
  /** Throws unless data goes both ways. */
  net.echo = (client, server = net.run().server) => {
    const error = server?.error ?? client.error;
    if (error) throw error;
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      to.received.length = 0;
      from.say("ping");
      net.run();
      if (to.text() !== "ping") throw new Error("No echo came.");
    }
    return client;
  };
  net.listen(serverOptions);
  return net;
}
