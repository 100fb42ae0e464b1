import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderHandler } from "../src/commands/sockets/folder.ts";
import { folderWith } from "./tinsel.ts";

test("a folder gives its files and ranges, but no secret, dot file or file outside", async (context) => {
  const names = ["outside", "www/index.html", "www/sub/a b.bin", "www/.env", "www/key.pem"];
  const folder = folderWith(context, Object.fromEntries(names.map((name) => [name, name])));
  symlinkSync(join(folder, "outside"), join(folder, "www/out"));
  symlinkSync(join(folder, "www/key.pem"), join(folder, "www/alias"));
  const handler = folderHandler(join(folder, "www"), [join(folder, "www/key.pem")]);
  const get = (path, headers) => handler(new Request(`https://a${path}`, { headers }));
  const index = await get("/");
  expect([await index.text(), index.headers.get("content-type")]).toEqual([
    "www/index.html",
    "text/html; charset=utf-8",
  ]);
  expect((await get("/", { "if-none-match": index.headers.get("etag") })).status).toBe(304);
  expect(await (await get("/sub/a%20b.bin", { range: "bytes=4-6" })).text()).toBe("sub");
  expect(await (await get("/sub/a%20b.bin", { range: "bytes=-3" })).text()).toBe("bin");
  expect((await get("/", { range: "bytes=99-" })).status).toBe(416);
  expect((await get("//sub")).headers.get("location")).toBe("./sub/");
  for (const path of [
    "/.env",
    "/key.pem",
    "/alias",
    "/out",
    "/..%2foutside",
    "/sub/",
    "/%00",
    "/%zz",
  ]) {
    expect([path, (await get(path)).status]).toEqual([path, 404]);
  }
});
