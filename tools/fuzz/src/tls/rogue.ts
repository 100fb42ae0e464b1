// A peer that has the keys, and sends what it should not.
import { concatAll, EMPTY } from "@tinsel/core";
import type { Dice } from "../dice.ts";
import { mutateBytes } from "../mutate/bytes.ts";
import { mutateTree, type Tree } from "../mutate/tree.ts";
import { DatagramTransport, type Transport } from "./internals.ts";
import { messageTree } from "./layouts.ts";

const MESSAGE_TYPES = [0, 1, 2, 3, 4, 5, 8, 11, 12, 13, 14, 15, 16, 20, 24, 254];
const [CHANGE_CIPHER_SPEC, ALERT, HANDSHAKE, APPLICATION_DATA] = [20, 21, 22, 23];

type Message = readonly [type: number, body: Uint8Array];

/** What is of no harm once, in one version or another, and what never is. */
const RECORDS: readonly Message[] = [
  [CHANGE_CIPHER_SPEC, Uint8Array.of(1)],
  ...[0, 90, 100, 41].map((alert): Message => [ALERT, Uint8Array.of(1, alert)]),
  [ALERT, Uint8Array.of(2, 40)],
  [HANDSHAKE, new Uint8Array(4)],
  [HANDSHAKE, Uint8Array.of(24, 0, 0, 1, 1)],
  [HANDSHAKE, Uint8Array.of(20, 0, 0, 12, 0, 3, 0, 0, 0, 0, 0, 0)],
  [APPLICATION_DATA, EMPTY],
  [APPLICATION_DATA, Uint8Array.of(1)],
  [24, Uint8Array.of(1, 0, 0)],
];

/**
 * Makes a transport go wrong at about one step in `odds`. Its transcript takes what was really sent,
 * so signatures and Finished are right, and only the other side's own checks can object.
 */
export function corrupt(transport: Transport, dice: Dice, odds: number): void {
  const sendMessage = transport.sendMessage.bind(transport);
  const sendRecord = transport.sendRecord.bind(transport);
  const earlier: Message[] = [];
  const donors: Tree[] = [];

  const sendStray = (): void => {
    const [type, content] = dice.pick(RECORDS);
    const bytes = dice.oneIn(2) ? content : mutateBytes(dice, content).subarray(0, 128);
    for (let i = dice.oneIn(4) ? dice.size(64) : 1; i > 0; i--) sendRecord(type, bytes);
  };
  const inPlaceOf = (message: Message, tree: Tree): readonly Message[] => {
    const [type, body] = message;
    if (!dice.oneIn(4)) return [[type, mutateTree(dice, tree, donors)]];
    return dice.pick<readonly Message[]>([
      [],
      [message, message],
      [dice.pick(earlier), message],
      [message, dice.pick(earlier)],
      [[dice.pick(MESSAGE_TYPES), body]],
      [[dice.pick(MESSAGE_TYPES), EMPTY], message],
    ]);
  };

  transport.sendMessage = (type, body) => {
    const message: Message = [type, body];
    earlier.push(message);
    if (dice.oneIn(4 * odds)) sendStray();
    if (!dice.oneIn(odds)) return sendMessage(type, body);
    const tree = messageTree(type, body);
    donors.push(messageTree(...dice.pick(earlier)));
    const sent = concatAll(inPlaceOf(message, tree).map((each) => sendMessage(...each)));
    // A fragment with a damaged header, which under encryption only the peer itself can make.
    if (transport instanceof DatagramTransport && dice.oneIn(4)) {
      sendRecord(HANDSHAKE, mutateBytes(dice, sent.subarray(0, 64)).subarray(0, 128));
    }
    return sent;
  };
  transport.sendRecord = (type, content) => {
    if (dice.oneIn(odds)) sendStray();
    if (!dice.oneIn(4 * odds)) sendRecord(type, content);
  };
}
