import { fail, toHex } from "@tinsel/core";
import { createEcjpake, type Ecjpake } from "./exchange.ts";

/** The private keys of Thread's test exchange count up from their first byte, but skip the last. */
function side(role: "client" | "server", first: number, second: number): Ecjpake {
  // Each key is followed by its proof's nonce, on which the secret does not depend.
  const starts = [first, 2, second, 3, 4];
  const random = (length: number): Uint8Array => {
    const start = starts.shift() ?? 5;
    return Uint8Array.from({ length }, (_, i) => start + i + Number(i === length - 1));
  };
  return createEcjpake({ role, password: "threadjpaketest", random });
}

/** Checks the premaster secret of Thread's test exchange. Throws if it is wrong. */
export function selfTest(): void {
  const [client, server] = [side("client", 0x01, 0x61), side("server", 0x61, 0xc1)];
  server.readRoundOne(client.writeRoundOne());
  client.readRoundOne(server.writeRoundOne());
  client.readRoundTwo(server.writeRoundTwo());
  server.readRoundTwo(client.writeRoundTwo());
  const expected = "f3d47f599844db92a569bbe7981e39d931fd743bf22e98f9b438f719d3c4f351";
  if ([client, server].some((end) => toHex(end.deriveSecret()) !== expected)) {
    fail("TINSEL_ERR_SELF_TEST", "The self-test of EC J-PAKE failed.");
  }
}
