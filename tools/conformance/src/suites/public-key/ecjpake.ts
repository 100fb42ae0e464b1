import { createEcjpake, type Ecjpake, type EcjpakeOptions, selfTest } from "@tinsel/ecjpake";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";

type Role = EcjpakeOptions["role"];

/** The first bytes of the two private keys of each side in Thread's test exchange. */
const FIRST_BYTES = { client: [0x01, 0x61], server: [0x61, 0xc1] };

/** Those keys count up, but skip the last. Each is followed by a nonce, which may be anything. */
function side(role: Role): Ecjpake {
  const starts = FIRST_BYTES[role].flatMap((first) => [first, 2]);
  const random = (length: number): Uint8Array => {
    const start = starts.shift() ?? 3;
    return Uint8Array.from({ length }, (_, i) => start + i + Number(i === length - 1));
  };
  return createEcjpake({ role, password: "threadjpaketest", random });
}

function readRoundTwo(c: Case, role: Role, peer: Role): void {
  const reader = side(role);
  reader.writeRoundOne();
  reader.readRoundOne(side(peer).writeRoundOne());
  c.status(c.int("ref_ret"), () => reader.readRoundTwo(c.bytes("msg")));
}

export const suite: Suite = {
  functions: {
    ecjpake_selftest: selfTest,
    ecjpake_invalid_param(c) {
      c.status("MBEDTLS_ERR_ECP_BAD_INPUT_DATA", () =>
        createEcjpake({ role: "42" as Role, password: "x" }),
      );
    },
    read_round_one(c) {
      const reader = side(
        c.int("role") === c.constant("MBEDTLS_ECJPAKE_CLIENT") ? "client" : "server",
      );
      c.status(c.int("ref_ret"), () => reader.readRoundOne(c.bytes("msg")));
    },
    read_round_two_cli: (c) => readRoundTwo(c, "client", "server"),
    read_round_two_srv: (c) => readRoundTwo(c, "server", "client"),
  },
  skip: [{ reason: "overwrites a field of the context", functions: ["read_bad_md"] }],
};
