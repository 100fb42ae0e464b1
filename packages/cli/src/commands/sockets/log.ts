// What `serve` logs: a line of JSON on stdout for each event, or else words on stderr.
import process from "node:process";
import { messageOf } from "@tinsel/core";
import type { Address, ListenerEvent } from "@tinsel/net";
import { note, print } from "../../output.ts";
import { describe } from "./describe.ts";
import { showAddress } from "./options.ts";

/** Something that happened. Without `words`, only the JSON log has it. */
export interface Entry {
  readonly event: string;
  readonly fields?: object;
  readonly words?: string;
}

/** Where entries go. */
export type Log = (entry: Entry) => void;

/** Peers decide how much is logged, so lines are dropped while this much waits for a reader. */
const MAX_UNREAD = 2 ** 20;

let dropped = 0;

/** How many entries this process has dropped. */
export const droppedEntries = (): number => dropped;

/** `log`, for as long as `stream` keeps up. */
export function dropping(stream: { readonly writableLength: number }, log: Log): Log {
  return (entry) => {
    if (stream.writableLength < MAX_UNREAD) log(entry);
    else dropped++;
  };
}

/** The command's own log. */
export function createLog(json: boolean | undefined): Log {
  if (!json) return dropping(process.stderr, ({ words }) => words && note(words));
  return dropping(process.stdout, ({ event, fields }) =>
    print(JSON.stringify({ time: new Date().toISOString(), event, ...fields })),
  );
}

/** The entry for a failure. */
export function errorEntry(error: unknown, remoteAddress?: Address): Entry {
  const message = messageOf(error);
  const peer = remoteAddress ? `${showAddress(remoteAddress)}: ` : "";
  const fields = { remoteAddress, code: (error as { code?: string }).code, message };
  return { event: "error", fields, words: peer + message };
}

/** The entry for a listener's event. Failed handshakes have none here, as `onError` gets them. */
export function eventEntry(event: ListenerEvent, quiet: boolean | undefined): Entry | undefined {
  if (event.type === "refuse") {
    return errorEntry("Turned away, as the server is full or stopping.", event.remoteAddress);
  }
  if (event.type === "fail" || quiet) return undefined;
  const { remoteAddress } = event.connection;
  if (event.type === "move") return { event: "move", fields: { remoteAddress, from: event.from } };
  if (event.type === "close") {
    const { code, message } = event.error ?? {};
    return { event: "close", fields: { remoteAddress, code, message } };
  }
  const terms = event.connection.toJSON();
  const { earlyDataAccepted } = event.connection;
  const fields = { ...terms, earlyDataAccepted, handshakeTime: Math.round(event.handshakeTime) };
  return { event: "open", fields, words: `${showAddress(remoteAddress)}: ${describe(terms)}` };
}
