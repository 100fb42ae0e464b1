import { CHANGE, CHANGE_CIPHER_SPEC } from "../wire/content-types.ts";
import { CLIENT_HELLO } from "../wire/message-types.ts";
import type { Outbox } from "./outbox.ts";
import type { Fragment } from "./records.ts";
import type { Sender } from "./sender.ts";
import type { DatagramSettings } from "./settings.ts";

/** What gets through any IPv4 path. After two silent tries the path is suspect (RFC 6347, 4.1.1.1). */
const SAFE_MTU = 508;
/** A small repeat draws a large flight, so only this many are answered beyond our own `attempts`. */
const SPARE_ECHOES = 10;

/** The messages that we last sent together, kept to be sent again (RFC 6347, 4.2.4). */
export class Flight {
  /** When to send it again. Absent for a handshake's last flight, which is only sent on demand. */
  deadline: number | undefined;
  /** Whether a whole message has come since. What we send next is then a new flight. */
  answered = false;
  /** The number of the peer's last message before it. A repeat of that shows that it was lost. */
  readonly answers: number;

  readonly #settings: DatagramSettings;
  /** Without a message, an entry is ChangeCipherSpec. */
  readonly #entries: (readonly [Sender, Fragment?])[] = [];
  #timeouts = 0;
  #echoes = 0;

  constructor(settings: DatagramSettings, answers: number) {
    this.#settings = settings;
    this.answers = answers;
  }

  add(outbox: Outbox, maxPlaintext: number, sender: Sender, message?: Fragment): void {
    this.#entries.push([sender, message]);
    this.#emit(outbox, maxPlaintext, sender, message);
    this.#arm();
  }

  /** The wait is over. Gives `false` if it was the last. */
  retry(outbox: Outbox, maxPlaintext: number): boolean {
    if (this.#timeouts++ === this.#settings.attempts) return false;
    this.#resend(outbox, maxPlaintext);
    this.#arm();
    return true;
  }

  /** The peer has repeated itself. */
  echo(outbox: Outbox, maxPlaintext: number): void {
    if (this.#echoes++ < SPARE_ECHOES + this.#settings.attempts) this.#resend(outbox, maxPlaintext);
  }

  /** Each time under new record numbers. */
  #resend(outbox: Outbox, maxPlaintext: number): void {
    for (const [sender, message] of this.#entries)
      this.#emit(outbox, maxPlaintext, sender, message);
  }

  #emit(outbox: Outbox, maxPlaintext: number, sender: Sender, message?: Fragment): void {
    // Many servers cannot reassemble a ClientHello.
    const suspect = this.#timeouts > 1 && message?.type !== CLIENT_HELLO;
    const mtu = Math.min(this.#settings.mtu, suspect ? SAFE_MTU : 65535);
    if (message) outbox.addMessage(sender, message, mtu, maxPlaintext);
    else outbox.add(sender.seal(CHANGE_CIPHER_SPEC, CHANGE), mtu);
  }

  #arm(): void {
    const { common, initialWait, maxWait } = this.#settings;
    this.deadline = common.now() + Math.min(maxWait, initialWait * 2 ** this.#timeouts);
  }
}
