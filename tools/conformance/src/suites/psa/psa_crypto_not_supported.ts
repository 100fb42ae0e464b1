import * as psa from "@tinsel/psa-core";
import type { Suite } from "../../suite.ts";
import { inSessions, looseStatus, read, refused } from "./support/session.ts";

export const suite: Suite = {
  functions: inSessions({
    import_not_supported(c) {
      const [type, data] = read(c, "ib");
      const attempt = () => psa.importKey({ type }, data);
      // A key on a missing curve can have the length of one on another curve of its family.
      if (psa.KEY_TYPE_IS_ECC(type)) looseStatus(c, c.constant("PSA_ERROR_NOT_SUPPORTED"), attempt);
      else refused(c, "NOT_SUPPORTED", attempt);
    },
    generate_not_supported: (c) =>
      refused(c, "NOT_SUPPORTED", () => psa.generateKey({ type: c.int(0), bits: c.int(1) })),
  }),
};
