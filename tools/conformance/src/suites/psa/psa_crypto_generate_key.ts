import * as psa from "@tinsel/psa-core";
import type { Suite } from "../../suite.ts";
import { checkAttributes, inSessions, read } from "./support/session.ts";

export const suite: Suite = {
  functions: inSessions({
    generate_key(c) {
      const [type, bits, status] = read(c, "iii");
      const key = c.status(status, () => psa.generateKey({ type, bits }));
      if (key) checkAttributes(c, key, { type, bits, lifetime: 0, usage: 0, algorithm: 0 });
    },
  }),
};
