import { generateKeyPair, generateKeyPairTask, keyPairFrom } from "@tinsel/ecdh";
import { readTlsGroup, readTlsPoint, writeTlsGroup, writeTlsPoint } from "@tinsel/ecp";
import { counted } from "../../checks.ts";
import type { Suite } from "../../suite.ts";
import { curveOf, drawing, numberOf, pointOf } from "./curve-case.ts";

export const suite: Suite = {
  functions: {
    ecdh_context_grp: (c) => c.equal(generateKeyPair(curveOf(c)).curve.id, c.int("id")),
    ecdh_primitive_random(c) {
      const [a, b] = [generateKeyPair(curveOf(c)), generateKeyPair(curveOf(c))];
      c.equal(a.agree(b.publicKey), b.agree(a.publicKey));
    },
    ecdh_primitive_testvec(c) {
      const curve = curveOf(c);
      const [a, b] = [..."AB"].map((side) => {
        const pair = generateKeyPair(curve, {
          random: drawing(curve, numberOf(c, `rnd_buf_${side}`)),
        });
        c.equal(pair.publicKey, pointOf(c, curve, `x${side}_str`, `y${side}_str`));
        return pair;
      });
      c.equal(a.agree(b.publicKey), c.bytes("z_str"));
      c.equal(b.agree(a.publicKey), c.bytes("z_str"));
    },
    ecdh_exchange(c) {
      const server = generateKeyPair(curveOf(c));
      const [curve] = readTlsGroup(writeTlsGroup(server.curve));
      const client = generateKeyPair(curve);
      const [ours, theirs] = [server, client].map(
        ({ publicKey }) => readTlsPoint(curve, writeTlsPoint(curve, publicKey))[0],
      );
      c.equal(server.agree(theirs), client.agree(ours));
    },
    ecdh_restart(c) {
      const curve = curveOf(c);
      const maxOps = c.int("enable") && c.int("max_ops");
      const pairs = ["dA", "dB"].map((secret) => {
        const task = generateKeyPairTask(curve, { random: () => c.bytes(secret), maxOps });
        return counted(c, task);
      });
      for (const [i, pair] of pairs.entries()) {
        const task = pair.agreeTask(pairs[1 - i].publicKey, { maxOps });
        c.equal(counted(c, task), c.bytes("z"));
      }
    },
    ecdh_exchange_calc_secret(c) {
      const pair = keyPairFrom(curveOf(c), c.bytes("our_private_key"));
      c.equal(pair.agree(c.bytes("their_point")), c.bytes("expected"));
    },
  },
  skip: [
    {
      reason:
        "loads key structures into a context; here a peer's key is bytes, with no group or side",
      functions: ["ecdh_invalid_param", "ecdh_exchange_get_params_fail"],
    },
  ],
};
