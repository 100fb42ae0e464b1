// The server's choice among the tickets and external PSKs of a ClientHello (RFC 8446, 4.2.11).
import { MBEDTLS_SSL_SESSION_TICKETS } from "@tinsel/config";
import { equalBytes, type Task } from "@tinsel/core";
import { abort, illegal } from "../errors.ts";
import { binderOf, earlySecret } from "../handshake/key-schedule.ts";
import type { ServerPeer } from "../handshake/peer.ts";
import { lookUpPsk, type Psk } from "../handshake/psk.ts";
import { openTicket } from "../sessions/issue.ts";
import { type Resumable, vet } from "../sessions/resumption.ts";
import type { Suite } from "../suites/suites.ts";
import { DECRYPT_ERROR } from "../wire/alert-types.ts";
import { PRE_SHARED_KEY } from "../wire/extension-types.ts";
import { parseExtension } from "../wire/extensions.ts";
import type { ClientHello } from "../wire/hello.ts";

/** Each costs a look-up, so later identities are passed over. */
const MAX_IDENTITIES = 4;

export interface PskOffer {
  readonly identity: Uint8Array;
  /** With the ticket's `ageAdd` in it. */
  readonly age: number;
  readonly binder: Uint8Array;
}

/** A PSK whose binder is right. */
export interface ChosenPsk extends PskOffer {
  readonly index: number;
  readonly suite: Suite;
  readonly early: Uint8Array;
  readonly resumable?: Resumable;
  readonly external?: Psk;
}

export function readPskOffers({ extensions }: ClientHello): PskOffer[] {
  const offers = parseExtension(extensions, PRE_SHARED_KEY, (body) => {
    const identities = body.list(2, (item) => ({ identity: item.vector(2, 1), age: item.uint(4) }));
    const binders = body.list(2, (item) => item.vector(1, 32));
    if (binders.length !== identities.length)
      illegal("PSK identities and binders that do not pair");
    return identities.map((offer, i) => ({ ...offer, binder: binders[i] }));
  });
  if (offers && [...extensions.keys()].pop() !== PRE_SHARED_KEY) {
    illegal("pre_shared_key ahead of another extension");
  }
  return offers ?? [];
}

/** What an identity stands for. One that opens as a ticket is nothing else, good or not. */
function* identify(
  peer: ServerPeer,
  identity: Uint8Array,
): Task<Pick<ChosenPsk, "resumable" | "external">> {
  const session = MBEDTLS_SSL_SESSION_TICKETS ? yield* openTicket(peer, identity) : undefined;
  if (!session) return { external: yield* lookUpPsk(peer, identity) };
  if (session.suite.exchange) return {};
  return { resumable: yield* vet(peer, session, (name) => lookUpPsk(peer, name)) };
}

function wrongBinder(cause: string): never {
  return abort(DECRYPT_ERROR, `The client's PSK binder is wrong: ${cause}.`);
}

/** The first PSK that we know and that one of `suites` fits. The hello ends the transcript. */
export function* choosePsk(
  peer: ServerPeer,
  offers: readonly PskOffer[],
  suites: readonly Suite[],
): Task<ChosenPsk | undefined> {
  const binders = offers.reduce((length, { binder }) => length + 1 + binder.length, 2);
  const bound = peer.transcript.map((message, i, all) =>
    i === all.length - 1 ? message.subarray(0, -binders) : message,
  );
  let keyDiffers = false;
  for (const [index, offer] of offers.slice(0, MAX_IDENTITIES).entries()) {
    // Only the binder's length tells which hash an external PSK is meant for.
    const fitting = suites.filter(({ hash }) => hash.size === offer.binder.length);
    if (!fitting.length) continue;
    const { resumable, external } = yield* identify(peer, offer.identity);
    const key = resumable?.session.secret ?? external?.key;
    const suite = fitting.find((candidate) => candidate === resumable?.session.suite) ?? fitting[0];
    if (!key || (resumable && resumable.session.suite.hash !== suite.hash)) continue;

    const early = yield* earlySecret(peer, suite.hash, key);
    if (equalBytes(binderOf(suite.hash, early, !!resumable, bound), offer.binder)) {
      return { ...offer, index, suite, early, resumable, external };
    }
    if (resumable) wrongBinder("its hello was altered");
    // A look-up that derives a key for any identity does so for a stale ticket too. Only a ticket
    // has an age, and a stale one must lead to a full handshake.
    keyDiffers ||= !offer.age || !peer.credentials?.identities.length;
  }
  return keyDiffers ? wrongBinder("its PSK differs from ours") : undefined;
}
