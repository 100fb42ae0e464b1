import { createHash } from "node:crypto";
import { createReadStream, writeFileSync } from "node:fs";
import { join } from "node:path";
import { toHex } from "@tinsel/core";
import { hashStream, sha256 } from "@tinsel/md";
import { hashFile } from "@tinsel/md/fs";
import { expect, test } from "vitest";
import { scratchFolder, seededRandom, thrownBy } from "../../../tools/workspace/src/testing.ts";

test.for([0, 65_536, 200_001])(
  "a file or stream of %i bytes hashes as its bytes",
  async (length, context) => {
    const data = seededRandom(2)(length);
    const path = join(scratchFolder(context), "data");
    writeFileSync(path, data);
    const expected = createHash("sha256").update(data).digest("hex");
    expect(toHex(hashFile(sha256, path))).toBe(expected);
    expect(toHex(await hashStream(sha256, createReadStream(path)))).toBe(expected);
    expect(toHex(await hashStream(sha256, new Blob([data]).stream()))).toBe(expected);
  },
);

test("a missing file or a folder is named in the error", (context) => {
  const folder = scratchFolder(context);
  for (const path of [folder, join(folder, "absent")]) {
    const error = thrownBy(() => hashFile(sha256, path));
    expect(error.code).toBe("MBEDTLS_ERR_MD_FILE_IO_ERROR");
    expect(error.message).toContain(path);
  }
});

test("a stream that breaks gives its error and no digest", async () => {
  async function* broken() {
    yield "start";
    throw new Error("The line dropped.");
  }
  await expect(hashStream(sha256, broken())).rejects.toThrow("The line dropped.");
});
