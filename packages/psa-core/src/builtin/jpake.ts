import { copyBytes, fail, fromLatin1, messageOf } from "@tinsel/core";
import { createEcjpake } from "@tinsel/ecjpake";
import type { PakeContext, PakeInputs, PakeStep } from "../drivers/types.ts";
import { unsupported } from "../errors.ts";
import { joinRound, jpakeSuite, splitRound, valuesIn } from "../jpake-messages.ts";
import { random } from "../state.ts";

/** J-PAKE on P-256 with SHA-256, between a `"client"` and a `"server"`. */
export function jpakeContext({ cipherSuite, password, user, peer }: PakeInputs): PakeContext {
  const { algorithm, primitive, hash } = jpakeSuite();
  if (
    cipherSuite.algorithm !== algorithm ||
    cipherSuite.primitive !== primitive ||
    cipherSuite.hash !== hash
  ) {
    unsupported("A PAKE other than J-PAKE on secp256r1 with SHA-256");
  }
  const isServer = fromLatin1(user) === "server";
  const [role, peerRole] = isServer
    ? (["server", "client"] as const)
    : (["client", "server"] as const);
  if (fromLatin1(user) !== role || fromLatin1(peer) !== peerRole) {
    unsupported('J-PAKE between others than "client" and "server"');
  }
  const exchange = createEcjpake({ role, password: password.material, random });
  const roundOf = ({ share }: PakeStep): number => (share === "x2s" ? 2 : 1);
  const outgoing: Uint8Array[] = [];
  const incoming: Uint8Array[] = [];

  return {
    output(step) {
      const round = roundOf(step);
      if (outgoing.length === 0) {
        const message = round === 1 ? exchange.writeRoundOne() : exchange.writeRoundTwo();
        outgoing.push(...splitRound(round, isServer, message));
      }
      return outgoing.shift() as Uint8Array;
    },
    input(step, input) {
      const round = roundOf(step);
      if (incoming.push(copyBytes(input)) < valuesIn(round)) return;
      const message = joinRound(round, !isServer, incoming.splice(0));
      try {
        if (round === 1) exchange.readRoundOne(message);
        else exchange.readRoundTwo(message);
      } catch (error) {
        fail(
          "PSA_ERROR_DATA_INVALID",
          `The peer's J-PAKE values are wrong: ${messageOf(error)}`,
          error,
        );
      }
    },
    getImplicitKey: () => exchange.deriveSharedPoint(),
    abort: () => exchange[Symbol.dispose](),
  };
}
