import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, scratchFolder, thrownBy } from "@tinsel/workspace/testing";
import { expect, test, vi } from "vitest";
import { readInput, readPassword, writeOutput } from "../src/files.ts";
import { run } from "../src/index.ts";
import { tinsel } from "./tinsel.ts";

test("help goes to stdout with 0, and wrong usage to stderr with 2", () => {
  expect(tinsel(["--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Usage: tinsel/),
    stderr: "",
  });
  const wrong = tinsel(["--no-such-option"]);
  expect(wrong).toMatchObject({ status: 2, stdout: "" });
  expect(wrong.stderr).toMatch(/unknown option/);
});

test("a secret replaces a file only when forced, and is never readable by others", (context) => {
  const path = join(scratchFolder(context), "key.pem");
  writeFileSync(path, "old");
  chmodSync(path, 0o644);
  expect(thrownBy(() => writeOutput(path, "new", { secret: true })).message).toMatch(/--force/);
  expect(readFileSync(path, "utf8")).toBe("old");
  writeOutput(path, "new", { secret: true, force: true });
  expect(readFileSync(path, "utf8")).toBe("new");
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test("a file that cannot be read is named, with the reason", (context) => {
  const folder = scratchFolder(context);
  expect(thrownBy(() => readInput(join(folder, "a"))).message).toMatch(/a: there is no such file/);
  expect(thrownBy(() => readInput(folder)).message).toMatch(/is a folder/);
  writeFileSync(join(folder, "big"), new Uint8Array(101));
  expect(thrownBy(() => readInput(join(folder, "big"), 100)).message).toMatch(/larger than 100/);
});

test("a password file may be UTF-16 with CRLF", (context) => {
  const path = join(scratchFolder(context), "password");
  writeFileSync(path, Buffer.from("\ufeffsésame \r\n", "utf16le"));
  expect(readPassword(path)).toBe("sésame ");
});

test("a run that fails leaves no mark on the next, or on its caller's exit status", async (context) => {
  const silenced = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockReturnValue(true),
  );
  context.onTestFinished(() => silenced.map((spy) => spy.mockRestore()));
  const before = process.exitCode;
  const file = join(root, "configs/device-psk.h");
  expect(await run(["config", file, "--unset", "MBEDTLS_AES_C"])).toBe(1);
  expect([await run(["config", file]), process.exitCode]).toEqual([0, before]);
});

test("two files cannot both be stdin", () => {
  expect(tinsel(["key", "show", "-", "--password-file", "-"], { input: "a" })).toMatchObject({
    status: 2,
    stderr: "Only one file can be stdin.\n",
  });
});
