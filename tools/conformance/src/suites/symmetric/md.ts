import { toUtf8 } from "@tinsel/core";
import {
  createHmac,
  type Hash,
  type HashContext,
  hashById,
  hashByName,
  hashes,
  hmac,
} from "@tinsel/md";
import { hashFile } from "@tinsel/md/fs";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { hashArgument } from "./hash-argument.ts";

const hashOf = (c: Case): Hash => hashArgument(c, "md_type");
const text = (c: Case): Uint8Array => toUtf8(c.text("text_src_string"));

/** Feeds a message in halves, and its second half to a clone too. It gives both digests. */
function inHalves(context: HashContext, message: Uint8Array): Uint8Array[] {
  const half = message.length >> 1;
  const clone = context.update(message.subarray(0, half)).clone();
  return [context, clone].map((each) => each.update(message.subarray(half)).digest());
}

function checkHalves(c: Case, message: Uint8Array): void {
  for (const digest of inHalves(hashOf(c).create(), message)) c.equal(digest, c.bytes("hash"));
}

function checkTag(c: Case, tag: Uint8Array): void {
  c.equal(tag.subarray(0, c.int("trunc_size")), c.bytes("hash").subarray(0, c.int("trunc_size")));
}

export const suite: Suite = {
  functions: {
    mbedtls_md_list(c) {
      c.check(hashes().length > 0, "There are hashes");
      for (const hash of hashes()) c.equal(hashById(hash.id)?.create().digest().length, hash.size);
    },
    md_info(c) {
      const hash = hashOf(c);
      c.check(hashByName(c.text("md_name")) === hash, "The name and the id give the same hash");
      c.check(hashes().includes(hash), "The hash is listed");
      c.equal(hash.hashName, c.text("md_name"));
      c.equal(hash.size, c.int("md_size"));
    },
    md_text: (c) => c.equal(hashOf(c)(text(c)), c.bytes("hash")),
    md_hex: (c) => c.equal(hashOf(c)(c.bytes("src_str")), c.bytes("hash")),
    md_text_multi: (c) => checkHalves(c, text(c)),
    md_hex_multi: (c) => checkHalves(c, c.bytes("src_str")),
    mbedtls_md_hmac: (c) => checkTag(c, hmac(hashOf(c), c.bytes("key_str"), c.bytes("src_str"))),
    md_hmac_multi(c) {
      const context = createHmac(hashOf(c), c.bytes("key_str"));
      for (const tag of inHalves(context, c.bytes("src_str"))) checkTag(c, tag);
      for (const tag of inHalves(context.reset(), c.bytes("src_str"))) checkTag(c, tag);
    },
    mbedtls_md_file: (c) => c.equal(hashFile(hashOf(c), c.path("filename")), c.bytes("hash")),
    md_to_from_psa(c) {
      for (const { id, hashName } of hashes()) {
        const name = hashName.replace(/^SHA(1|\d{3})$/, "SHA_$1").replace("-", "_");
        c.equal(0x02000000 | id, c.constant(`PSA_ALG_${name}`), `The PSA algorithm of ${hashName}`);
      }
    },
  },
  skip: [{ reason: "passes null pointers", functions: ["md_null_args"] }],
};
