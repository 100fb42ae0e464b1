// Ticket keys without a leader. Time is cut into periods, and each has one key: that of the first
// node to offer one. Nodes agree on a key a period before it seals, and no handshake asks Redis.
import { type Clock, defaultRandom, equalBytes, wipe } from "@tinsel/core";
import { createTickets, type TicketKeys, type Tickets } from "@tinsel/ssl";
import type { Link } from "./link.ts";
import type { Vault } from "./vault.ts";

/** Periods in a ticket's lifetime. With the current and the next, six keys are held. */
const PERIODS = 4;
/** `setKeys` takes eight. */
const MAX_OUTVOTED = 2;
const KEY_SIZE = 32;

/** Each key comes with our offer, which may be empty, and its time to live. */
const AGREE = `
local agreed = {}
for i, name in ipairs(KEYS) do
  local offer = ARGV[2 * i - 1]
  agreed[i] = redis.call('GET', name)
  if not agreed[i] and offer ~= '' then redis.call('SET', name, offer, 'PX', ARGV[2 * i]) end
end
return agreed`;

interface Key {
  readonly period: number;
  readonly secret: Uint8Array;
  /** Whether this node has sealed a ticket with it. */
  used?: boolean;
}

/** One node's ticket keys. Without Redis it goes on rotating keys of its own. */
export class TicketKeyRing {
  readonly tickets: Tickets;
  /** The length of a period, in milliseconds. */
  readonly span: number;
  readonly #link: Link;
  readonly #vault: Vault;
  readonly #now: Clock;
  readonly #sealer: TicketKeys;
  readonly #keys = new Map<number, Key>();
  /** Keys that we used while cut off, before we learnt of the fleet's. They only open. */
  #outvoted: Key[] = [];
  #period: number | undefined;
  #closed = false;

  constructor(link: Link, vault: Vault, lifetime: number, now: Clock) {
    this.#link = link;
    this.#vault = vault;
    this.#now = now;
    this.span = (1000 * lifetime) / PERIODS;
    this.#sealer = createTickets({ lifetime, keys: [] });
    this.tickets = {
      lifetime,
      seal: (session) => {
        const key = this.#keys.get(this.#advance());
        if (key) key.used = true;
        return this.#sealer.seal(session);
      },
      open: (ticket) => {
        this.#advance();
        return this.#sealer.open(ticket);
      },
    };
  }

  /** Makes sure of keys for this period and the next, and gives this period. */
  #advance(): number {
    const period = Math.floor(this.#now() / this.span);
    if (period === this.#period || this.#closed) return period;
    this.#period = period;
    for (const at of [period, period + 1]) {
      if (!this.#keys.has(at)) this.#keys.set(at, { period: at, secret: defaultRandom(KEY_SIZE) });
    }
    this.#retain((key) => key.period >= period - PERIODS && key.period <= period + 1);
    return period;
  }

  /** Wipes the keys that fail the test, and puts the rest to use. */
  #retain(wanted: (key: Key) => boolean): void {
    const outvoted = this.#outvoted.filter((key) => key.used && wanted(key)).slice(-MAX_OUTVOTED);
    for (const key of this.#outvoted) if (!outvoted.includes(key)) wipe(key.secret);
    this.#outvoted = outvoted;
    const secrets = outvoted.map((key) => key.secret);
    for (const key of this.#keys.values()) {
      if (!wanted(key)) {
        wipe(key.secret);
        this.#keys.delete(key.period);
      } else if (key.period === this.#period) secrets.unshift(key.secret);
      else secrets.push(key.secret);
    }
    this.#sealer.setKeys(secrets);
  }

  /** Takes the keys that Redis has and gives it those that it lacks, as it may after a restart. */
  async refresh(): Promise<void> {
    const current = this.#advance();
    const periods = Array.from({ length: PERIODS + 2 }, (_, i) => current + 1 - i);
    const idOf = (period: number): string => `${this.span}:${period}`;
    const offers = periods.flatMap((period) => {
      const left = Math.max(Math.ceil((period + 1 + PERIODS) * this.span - this.#now()), 1);
      const key = this.#keys.get(period);
      return [key ? this.#vault.seal("ticket-key", idOf(period), key.secret, left) : "", left];
    });
    const names = periods.map((period) => this.#vault.name("ticket-key", idOf(period)));
    const agreed = (await this.#link.run(AGREE, names, offers, true)) as unknown[];
    if (this.#closed || this.#advance() !== current) return;
    for (const [i, period] of periods.entries()) {
      const secret = this.#vault.open("ticket-key", idOf(period), agreed[i]);
      if (secret) this.#adopt({ period, secret });
      else if (agreed[i]) this.#link.report("A ticket key in Redis is damaged, and is not used");
    }
  }

  #adopt(key: Key): void {
    const ours = this.#keys.get(key.period);
    if (ours && equalBytes(ours.secret, key.secret)) {
      wipe(key.secret);
      return;
    }
    if (ours) this.#outvoted.push(ours);
    this.#keys.set(key.period, key);
    this.#retain(() => true);
  }

  [Symbol.dispose](): void {
    this.#closed = true;
    this.#retain(() => false);
  }
}
