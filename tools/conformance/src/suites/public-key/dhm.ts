import { bitLength, Mpi, maskBelow } from "@tinsel/bignum";
import {
  type DhGroup,
  type DhKeyPair,
  generateKeyPair,
  parseParameters,
  selfTest,
} from "@tinsel/dhm";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { number } from "./numbers.ts";

/** A bad group has one code here, where Mbed TLS also reports the step that met it. */
const generate = (c: Case, group: DhGroup): DhKeyPair | undefined =>
  c.status(c.int("result") && "MBEDTLS_ERR_DHM_BAD_INPUT_DATA", () => generateKeyPair(group));

export const suite: Suite = {
  functions: {
    dhm_do_dhm(c) {
      const p = number(c, "input_P");
      const group = { p, g: number(c, "input_G"), secretBits: 8 * c.int("x_size") };
      const server = generate(c, group);
      if (!server) return;
      const client = generateKeyPair(group);
      c.check(maskBelow(server.publicKey, p), "The public key is reduced");
      c.equal(server.agree(client.publicKey), client.agree(server.publicKey));
    },
    dhm_make_public(c) {
      const p = new Mpi(1).withBit(8 * c.int("P_bytes") - 1, 1).toBytes();
      const pair = generate(c, { p, g: number(c, "input_G") });
      if (pair) c.equal(pair.publicKey.length, p.length);
    },
    dhm_file(c) {
      const { p, g } = parseParameters(c.file("filename"));
      c.equal(p, number(c, "p"));
      c.equal(g, number(c, "g"));
      c.equal((bitLength(p) + 7) >> 3, c.int("len"));
    },
    dhm_selftest: selfTest,
  },
};
