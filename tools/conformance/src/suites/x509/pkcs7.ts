import { hashById } from "@tinsel/md";
import { parseSignedData, verifySignedData } from "@tinsel/x509";
import { loadCertificates } from "@tinsel/x509/fs";
import type { Suite } from "../../suite.ts";
import { now } from "./helpers/material.ts";

export const suite: Suite = {
  functions: {
    // Success is a positive number here: the type of the content.
    pkcs7_parse: (c) =>
      c.status(Math.min(c.int("res_expect"), 0), () => parseSignedData(c.file("pkcs7_file"))),
    pkcs7_verify(c) {
      const message = parseSignedData(c.file("pkcs7_file"));
      const files = c.text("crt_files").split(" ");
      const data = c.file("filetobesigned");
      const hash = hashById(c.int("do_hash_alg"));
      c.equal(message.signers.length, files.length, "The number of signers");
      for (const file of files) {
        const [certificate] = loadCertificates(c.dataFile(file)).certificates;
        c.status(c.int("res_expect"), () =>
          verifySignedData(message, {
            certificate,
            now,
            ...(hash ? { digest: hash(data) } : { data }),
          }),
        );
      }
    },
  },
  skip: [
    {
      reason: "differs on purpose: several certificates and attached content are supported",
      functions: ["pkcs7_parse"],
      when: (c) => /multiple_certs_signed|data_with_signature/.test(c.text("pkcs7_file")),
    },
  ],
};
