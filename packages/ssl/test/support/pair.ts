import { concatAll, fromUtf8, toUtf8 } from "@tinsel/core";
import { createClient, createServer } from "@tinsel/ssl";

/** Events that remember all that happens. */
export function recorder() {
  const side = { received: [], sessions: [], sent: [], outbox: [], renegotiations: 0 };
  side.text = () => fromUtf8(concatAll(side.received));
  side.say = (text) => side.connection.send(toUtf8(text));
  side.events = {
    transmit(bytes) {
      side.sent.push(bytes);
      side.outbox.push(bytes);
    },
    connected: (info) => Object.assign(side, { info }),
    renegotiated: (info) => Object.assign(side, { info, renegotiations: side.renegotiations + 1 }),
    data: (bytes) => side.received.push(bytes),
    session: (saved) => side.sessions.push(saved),
    ended: () => Object.assign(side, { ended: true }),
    failed: (error) => Object.assign(side, { error }),
  };
  return side;
}

/** A client and a server joined in memory. Each is given as options, or already made. */
export function pair(clientOptions, serverOptions, { carry = (bytes) => [bytes], ...own } = {}) {
  const [client, server] = [recorder(), recorder()];
  const endpoint = serverOptions.accept ? serverOptions : createServer(serverOptions);
  server.connection = endpoint.accept(server.events);
  client.connection = createClient(clientOptions).connect(client.events, own);

  const pass = (from, to) => {
    const waiting = from.outbox.splice(0);
    for (const bytes of waiting) {
      for (const piece of carry(bytes, from === client)) to.connection.receive(piece);
    }
    return waiting.length;
  };
  const both = {
    client,
    server,
    /** Carries bytes until there are no more. */
    run() {
      while (pass(client, server) + pass(server, client));
      return both;
    },
    /** The same, waiting for promises too. */
    async settle() {
      const pending = ({ connection }) => connection.state === "handshaking";
      for (let turn = 0; turn < 20_000 && (pending(both.run().client) || pending(server)); turn++) {
        await new Promise(setImmediate);
      }
      return both.run();
    },
    /** Throws unless data goes both ways. */
    echo(text = "ping") {
      const error = both.run().client.error ?? server.error;
      if (error)
        throw server.error && error.code.endsWith("FATAL_ALERT_MESSAGE") ? server.error : error;
      client.received.length = 0;
      server.received.length = 0;
      client.say(text);
      both.run().server.say(server.text());
      if (both.run().client.text() !== text) throw client.error ?? new Error("No echo came.");
      return both;
    },
  };
  return both;
}

/** A finished handshake over which data has gone both ways. */
export const connected = (...args) => pair(...args).echo();
/** A handshake run as far as it goes. */
export const attempted = (...args) => pair(...args).run();
