import { readText } from "@tinsel/core";
import { parsePrivateKey, parsePublicKey, writePrivateKey, writePublicKey } from "@tinsel/pk";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";

const formatOf = (c: Case): "der" | "pem" => (c.int("is_der") ? "der" : "pem");
const original = (c: Case): Uint8Array | string =>
  c.int("is_der") ? c.file(0) : readText(c.file(0));

export const suite: Suite = {
  constants: { TEST_PEM: 0, TEST_DER: 1 },
  functions: {
    pk_write_pubkey_check: (c) =>
      c.equal(writePublicKey(parsePublicKey(c.file(0)), { format: formatOf(c) }), original(c)),
    pk_write_key_check: (c) =>
      c.equal(
        writePrivateKey(parsePrivateKey(c.file(0)), { format: formatOf(c), traditional: true }),
        original(c),
      ),
    pk_write_public_from_private: (c) =>
      c.equal(writePublicKey(parsePrivateKey(c.file(0)).publicKey, { format: "der" }), c.file(1)),
  },
};
