import { copyFileSync } from "node:fs";
import { join, posix, win32 } from "node:path";
import { availableEngines } from "@tinsel/core";
import { installFfi, libcryptoInfo } from "@tinsel/driver-ffi";
import { describe, expect, test } from "vitest";
import { scratchFolder, thrownBy } from "../../../../tools/workspace/src/testing.ts";
import {
  addressOf,
  check,
  checkPointer,
  cString,
  fromAddress,
  holding,
  int,
  size,
  succeeded,
  toAddress,
} from "../src/calls.ts";
import { lazySymbols } from "../src/library.ts";
import { libraryPaths } from "../src/locate.ts";
import { Native } from "../src/native.ts";
import { onDeno, outputOf } from "./child.ts";

const installsIn = (options) => outputOf("install.fixture.ts", options);

test.each(["linux", "darwin", "win32"])("on %s only absolute, versioned paths are tried", (os) => {
  const paths = libraryPaths(os, "x64");
  expect(paths.length).toBeGreaterThan(0);
  for (const path of paths) {
    expect((os === "win32" ? win32 : posix).isAbsolute(path)).toBe(true);
    expect(path).toMatch(/libcrypto(\.so\.3|\.3\.dylib|-3-x64\.dll)$/);
  }
  expect(libraryPaths(os, "x64", "./libcrypto.so.3")).toEqual([]);
});

test("macOS's unversioned stub is refused even when it is named", () => {
  for (const folder of ["/usr/lib", "/usr/lib/.", "/usr/bin/../lib"]) {
    expect(libraryPaths("darwin", "arm64", `${folder}/libcrypto.dylib`)).toEqual([]);
  }
});

test("without the library the driver declines", () => {
  expect(installsIn({ env: { TINSEL_LIBCRYPTO: "/nonexistent/libcrypto.so.3" } })).toBe(false);
});

test.runIf(onDeno)("without --allow-ffi the driver declines, and asks for nothing", () => {
  expect(installsIn({ permissions: [] })).toBe(false);
});

test("lengths are checked before they cross", () => {
  expect(thrownBy(() => holding(new Uint8Array(3), 4)).code).toBe("TINSEL_ERR_BAD_ARGUMENT");
  expect(thrownBy(() => int(2 ** 31)).code).toBe("TINSEL_ERR_BAD_ARGUMENT");
});

describe.skipIf(!installFfi() && !process.env.CI)("with libcrypto", () => {
  const symbols = lazySymbols({
    CRYPTO_memcmp: [["pointer", "buffer", "size"], "int"],
    EVP_MD_fetch: [["pointer", "buffer", "buffer?"], "pointer"],
    ERR_peek_error: [[], "size"],
  });

  test("installing twice leaves one driver", () => {
    expect(installFfi()).toBe(true);
    expect(availableEngines().filter((name) => name === "ffi")).toHaveLength(1);
  });

  test("a library in the working directory is not loaded", (context) => {
    const cwd = scratchFolder(context);
    copyFileSync(libcryptoInfo().path, join(cwd, "libcrypto.so.3"));
    expect(installsIn({ cwd, env: { TINSEL_LIBCRYPTO: "libcrypto.so.3" } })).toBe(false);
    expect(installsIn({ cwd, env: { TINSEL_LIBCRYPTO: join(cwd, "libcrypto.so.3") } })).toBe(true);
  });

  test("a family with a missing symbol declines, and others still bind", () => {
    expect(lazySymbols({ NO_SUCH_FUNCTION: [[], "void"] })()).toBeUndefined();
    expect(symbols()).toBeDefined();
  });

  test("an address leads to the bytes of its view", () => {
    const view = Uint8Array.of(1, 2, 3, 4).subarray(1);
    const pointer = fromAddress(addressOf(view));
    expect(toAddress(pointer)).toBe(addressOf(view));
    expect(symbols().CRYPTO_memcmp(pointer, Uint8Array.of(2, 3, 4), size(3))).toBe(0);
    expect(symbols().CRYPTO_memcmp(pointer, Uint8Array.of(2, 3, 5), size(3))).not.toBe(0);
  });

  test.each([
    ["checkPointer", () => thrownBy(() => checkPointer(null, "EVP_MD_fetch"))],
    ["check", () => thrownBy(() => check(0, "EVP_MD_fetch"))],
    ["succeeded", () => succeeded(-1)],
  ])("%s drains the error queue", (_, report) => {
    expect(symbols().EVP_MD_fetch(null, cString("no such hash"), null)).toBeNull();
    expect(Number(symbols().ERR_peek_error())).not.toBe(0);
    report();
    expect(Number(symbols().ERR_peek_error())).toBe(0);
  });

  test("a native object is freed once, and cannot be reached afterwards", () => {
    const freed = [];
    const pointer = fromAddress(8n);
    const native = new Native(pointer, (object) => freed.push(object));
    native[Symbol.dispose]();
    native[Symbol.dispose]();
    expect(freed).toEqual([pointer]);
    expect(thrownBy(() => native.pointer).code).toBe("TINSEL_ERR_DISPOSED");
  });
});
