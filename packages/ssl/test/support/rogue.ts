import { concatAll, toUtf8 } from "@tinsel/core";
import { createClient, createServer } from "@tinsel/ssl";
import { clientRole, clientSettings } from "../../src/client/client.ts";
import { TlsConnection } from "../../src/connection.ts";
import { serverHandshake } from "../../src/server/handshake.ts";
import { serverSettings } from "../../src/server/server.ts";
import { StreamTransport } from "../../src/transport/stream.ts";
import { messageName } from "../../src/wire/names.ts";
import { recorder } from "./pair.ts";

/**
 * A transport that lets a script decide what is sent in place of each message. The transcript takes
 * what was really sent, so that Finished is right and only the victim's own checks can object.
 */
class ScriptedTransport extends StreamTransport {
  steps = [];

  constructor(events, script) {
    super(events, 65536);
    this.script = script;
  }

  play(step) {
    const messages = [];
    const wire = {
      send: ({ type, body, record }) =>
        record ? super.sendRecord(record, body) : messages.push(super.sendMessage(type, body)),
      transport: this,
    };
    this.script(step, wire, this.steps.push(step.name) - 1);
    return concatAll(messages);
  }

  sendMessage(type, body) {
    return this.play({ name: messageName(type), type, body });
  }

  sendRecord(record, body) {
    if (record === 20) this.play({ name: "ChangeCipherSpec", record, body });
    else super.sendRecord(record, body);
  }
}

/** Runs an honest victim against a rogue of the other role, which sends data as soon as it can. */
export function confront(role, { client, server, own }, script = (step, wire) => wire.send(step)) {
  const [rogue, victim] = [recorder(), recorder()];
  const transport = new ScriptedTransport(rogue.events, script);
  if (role === "client") {
    victim.connection = createServer(server).accept(victim.events);
    const settings = clientSettings(client, false);
    rogue.connection = new TlsConnection(
      settings,
      transport,
      rogue.events,
      clientRole(client, own),
    );
  } else {
    victim.connection = createClient(client).connect(victim.events, own);
    const settings = serverSettings(server, false);
    rogue.connection = new TlsConnection(settings, transport, rogue.events, serverHandshake);
  }
  rogue.connection.send(toUtf8("data"));
  rogue.connection.begin();
  const run = () => {
    transport.flush();
    while (rogue.outbox.length + victim.outbox.length) {
      for (const bytes of rogue.outbox.splice(0)) victim.connection.receive(bytes);
      for (const bytes of victim.outbox.splice(0)) rogue.connection.receive(bytes);
    }
  };
  run();
  return { rogue, victim, transport, run };
}

/** A script that does `act` in place of the `nth` message of this name, and is otherwise honest. */
export function at(name, act, nth = 0) {
  let seen = 0;
  return (step, wire) => (step.name === name && seen++ === nth ? act(step, wire) : wire.send(step));
}

/** A script that changes the body of one message. */
export const editing = (name, edit, nth = 0) =>
  at(name, (step, wire) => wire.send({ ...step, body: edit(step.body) }), nth);
