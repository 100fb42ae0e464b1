import { type TinselError, toUtf8 } from "@tinsel/core";
import type { Connection, DtlsConnection, Events } from "@tinsel/ssl";
import { now } from "../corpus/pki.ts";
import { ensure, type Trial } from "../target.ts";

/** No exchange here needs as many transmissions, so more of them are a loop or an amplifier. */
const MAX_TRANSMISSIONS = 20_000;

/** One end of a connection in memory, with all that it has reported. */
export class Side {
  /** On a DTLS server, absent until a client has been accepted. */
  connection: (Connection & Partial<DtlsConnection>) | undefined;
  /** Takes what the other side transmits. */
  receive = (bytes: Uint8Array): void => this.connection?.receive(bytes);
  /** What arrives in place of each transmission. */
  tamper = (bytes: Uint8Array): readonly Uint8Array[] => [bytes];
  readonly outbox: Uint8Array[] = [];
  readonly sent: Uint8Array[] = [];
  readonly received: Uint8Array[] = [];
  readonly sessions: Uint8Array[] = [];
  readonly errors: TinselError[] = [];
  readonly events: Events = {
    transmit: (bytes) => this.outbox.push(bytes),
    data: (bytes) => this.received.push(bytes),
    session: (saved) => this.sessions.push(saved),
    failed: (error) => this.errors.push(error),
  };

  /** Sends a message unlike any before it, if the connection still takes one. */
  say(trial: Trial): void {
    const message = toUtf8(`message ${this.sent.length}`);
    this.sent.push(message);
    trial.attempt(() => this.connection?.send(message));
  }
}

/** A client and a server, and the time that passes between them. */
export class Link {
  readonly client: Side = new Side();
  readonly server: Side = new Side();
  readonly now = (): number => this.#time;
  #time = now();
  #transmissions = 0;

  #carry(from: Side, to: Side): boolean {
    const waiting = from.outbox.splice(0);
    this.#transmissions += waiting.length;
    ensure(this.#transmissions < MAX_TRANSMISSIONS, "an exchange comes to an end");
    for (const bytes of waiting) for (const piece of from.tamper(bytes)) to.receive(piece);
    return waiting.length > 0;
  }

  /** Carries bytes and fires timers until nothing is left to happen. */
  run(): void {
    const { client, server } = this;
    for (let timers = 0; ; timers++) {
      while (this.#carry(client, server) || this.#carry(server, client));
      const deadlines = [client, server].flatMap(({ connection }) => connection?.deadline ?? []);
      if (!deadlines.length) return;
      ensure(timers < MAX_TRANSMISSIONS, "timers come to an end");
      this.#time = Math.min(...deadlines);
      for (const { connection } of [client, server]) connection?.tick?.();
    }
  }

  [Symbol.dispose](): void {
    for (const { connection } of [this.client, this.server]) connection?.[Symbol.dispose]();
  }
}
