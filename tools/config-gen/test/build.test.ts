import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { inspect } from "node:util";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { sha256 } from "@tinsel/md";
import { needShared } from "@tinsel/workspace/testing";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { membersOf } from "../src/build/entry.ts";
import { library } from "../src/build/library.ts";
import { type BuildResult, build, flagsOf, readConfig, why } from "../src/index.ts";
import { budgets } from "./builds/budgets.ts";
import { exchange, success } from "./builds/exchange.js";
import { exchangeInQuickJs } from "./builds/quickjs.ts";
import { psk } from "./builds/scenarios.ts";
import { faultsOf, load, typeErrors } from "./builds/verify.ts";
import { defines, ours, writeFiles } from "./helpers.ts";

const scratch = mkdtempSync(join(tmpdir(), "tinsel-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

let count = 0;
const make = (file, options = {}) =>
  build({ file, outDir: join(scratch, `${count++}`), ...options });
const output = ({ path }, name) => readFileSync(join(dirname(path), name), "utf8");
const filesIn = ({ packages }) =>
  packages.flatMap(({ name, files }) => Object.keys(files).map((file) => `${name}/${file}`));

/** The line of source that a build's map gives for a piece of its code. */
function sourceLineOf(result, piece) {
  const lines = output(result, "tinsel.js").split("\n");
  const map = new TraceMap(output(result, "tinsel.js.map"));
  const line = lines.findIndex((text) => text.includes(piece));
  const found = originalPositionFor(map, { line: line + 1, column: lines[line].indexOf(piece) });
  return map.sourcesContent[map.sources.indexOf(found.source)].split("\n")[found.line - 1];
}

test("each package's gates list each of its values once, under real flags", async () => {
  const flags = flagsOf(await readConfig({ file: ours("full.h") }));
  for (const each of library()) {
    const members = membersOf(each, "bun");
    expect(
      members
        .flatMap(({ gates }) => gates.join(" ").match(/[A-Z]\w+/g) ?? [])
        .filter((name) => !flags.has(name)),
    ).toEqual([]);
    for (const from of new Set([each.name, ...members.map((member) => member.from)])) {
      const listed = members.filter((member) => member.from === from).map(({ name }) => name);
      expect([from, listed.sort()]).toEqual([from, Object.keys(await import(from)).sort()]);
    }
  }
});

describe("a bare build of device-dtls.h", () => {
  let result: BuildResult;
  let tinsel: Awaited<ReturnType<typeof load>>;
  beforeAll(async () => {
    result = await make(ours("device-dtls.h"), {
      target: "bare",
      sourceMap: true,
      treemap: true,
      set: ["MBEDTLS_VERSION_C", "MBEDTLS_VERSION_FEATURES"],
      unset: ["MBEDTLS_ERROR_C"],
    });
    tinsel = await load(result);
  });

  test("lists the suites that the checker does, and speaks each", async () => {
    expect(result.ciphersuites).toEqual(["c0a8"]);
    expect(await faultsOf(result)).toEqual([]);
  });

  test.for([false, true])("runs in QuickJS within 1 MB, with dtls %s", async (dtls) => {
    expect((await exchangeInQuickJs(result.path, { ...psk, dtls }, 1e6)).outcome).toBe(
      success("TLS_PSK_WITH_AES_128_CCM_8"),
    );
  });

  test("does not run in QuickJS within 100 KB", async () => {
    await expect(exchangeInQuickJs(result.path, psk, 1e5)).rejects.toThrow(
      /QuickJS used|out of memory/,
    );
  });

  test("has no syntax after ES2020, and names no host's global", () => {
    expect(output(result, "tinsel.js")).not.toMatch(
      /\?\?=|\|\|=|&&=|\.#|node:|WebAssembly|process\.|\bimport\b/,
    );
  });

  test("gives an error's code as its message, but explains a fault in the set-up", () => {
    const wrong = { ...psk, client: { psk: { identity: "device", key: new Uint8Array(16) } } };
    expect(() => exchange(tinsel.ssl, tinsel.ssl, wrong)).toThrow(/^MBEDTLS_ERR_SSL_INVALID_MAC$/);
    expect(() => tinsel.ssl.createClient({ ...psk.client, alpn: ["coap"] })).toThrow(
      /has no `alpn`/,
    );
  });

  test("shows no private member in a log or in JSON", () => {
    const connection = tinsel.ssl.createClient(psk.client).connect({ transmit() {} });
    expect(JSON.parse(JSON.stringify(connection))).toEqual({ state: "handshaking" });
    expect(inspect(connection, { depth: 9 })).not.toContain("device");
  });

  test("can be asked what it has", () => {
    const { hasFeature, features, mbedtls } = tinsel.version;
    expect([
      hasFeature("MBEDTLS_CCM_C"),
      hasFeature("MBEDTLS_GCM_C"),
      hasFeature("MBEDTLS_NET_C"),
      mbedtls,
    ]).toEqual([true, false, false, "3.6.6"]);
    expect(features).toContain("MBEDTLS_SSL_IN_CONTENT_LEN");
  });

  test("has a report that accounts for every byte, and a page of it", () => {
    const report = JSON.parse(output(result, "report.json"));
    expect(report.bytes).toBe(readFileSync(result.path).length);
    expect(report.packages.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(report.bytes);
    expect(report.packages[0].name).toBe("ssl");
    expect(output(result, "report.html")).toContain("<title>ssl/connection.ts: ");
  });

  test("has a source map that leads back to the source, and names no folder", () => {
    expect(sourceLineOf(result, "`key expansion`")).toContain('"key expansion"');
    const map = JSON.parse(output(result, "tinsel.js.map"));
    expect(map.sources.filter((source) => !/^@tinsel\/|^entry\.js$/.test(source))).toEqual([]);
  });

  test("has types in which what it lacks is an error", () => {
    const folder = dirname(result.path);
    writeFileSync(
      join(folder, "use.mts"),
      `
      import { cipher, md, ssl, TinselError } from "./tinsel.js";
      const options: ssl.ClientOptions = { psk: { identity: "a", key: md.sha256("b") } };
      export const made = [ssl.createDtlsClient(options), cipher.ccm, new TinselError("TINSEL_ERR_X", "")];
      cipher.gcm;
      md.sha512;
      import { x509 } from "./tinsel.js";`,
    );
    const errors = typeErrors(join(folder, "use.mts"), "es2020");
    expect(errors.match(/\S+\.m?ts\(\d+/g)?.map((place) => place.split("/").at(-1))).toEqual([
      "use.mts(5",
      "use.mts(6",
      "use.mts(7",
    ]);
    expect(output(result, "tinsel.d.ts")).not.toMatch(/function (gcm|parseCertificate)\b/);
  });
});

test("ccm-psk-tls1_2.h holds no bignum, curve, X.509, TLS 1.3 or WASM code", async (context) => {
  const file = needShared(context, "mbedtls-3.6/configs/ccm-psk-tls1_2.h");
  const result = await make(file);
  expect(result.packages.map(({ name }) => name).sort()).toEqual([
    "cipher",
    "core",
    "entry",
    "kdf",
    "md",
    "net",
    "random",
    "ssl",
  ]);
  expect(
    filesIn(result).filter((name) => /tls13|kernel|generated|wasm|groups\/(?!table)/.test(name)),
  ).toEqual([]);
  expect(
    output(result, "tinsel.js").match(
      /.{0,30}(WebAssembly|tls13 |hs traffic|BigInt|secp256|CERTIFICATE-----).{0,30}/g,
    ),
  ).toBeNull();
  expect((await make(file, { target: "bare" })).bytes).toBeLessThanOrEqual(
    budgets["ccm-psk-tls1_2"],
  );
});

test("server.h speaks each of its suites, and holds the code that ccm-psk lacks", async () => {
  const result = await make(ours("server.h"));
  expect(await faultsOf(result)).toEqual([]);
  expect(result.ciphersuites).toHaveLength(9);
  expect(filesIn(result).join()).toMatch(/tls13/);
  expect(output(result, "tinsel.js")).toMatch(/WebAssembly/);
  expect(output(result, "tinsel.js").match(/[^\t\n -\uffff]/g)).toBeNull();
  expect(Object.keys(await load(result))).toEqual(
    expect.arrayContaining(["net", "ssl", "x509", "ffi"]),
  );
});

// The compiler's verdict is the same on both runtimes.
test.skipIf("Deno" in globalThis)(
  "the types of sockets are Node's own, and do without them",
  async () => {
    const result = await make(ours("device-dtls.h"));
    const file = join(dirname(result.path), "use.mts");
    writeFileSync(
      file,
      `import type { Socket } from "node:dgram";
    import type { Agent, AgentOptions, IncomingMessage } from "node:http";
    import type { Duplex } from "node:stream";
    import type { net } from "./tinsel.js";
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? 1 : 0;
    type Upgrade = Parameters<NonNullable<net.ServeOptions["upgrade"]>>;
    export const same: [
      Same<ReturnType<typeof net.toDgramSocket>, Socket>,
      Same<ReturnType<typeof net.createAgent>, Agent>,
      Same<Parameters<typeof net.createAgent>[1], AgentOptions | undefined>,
      Same<Upgrade[0], IncomingMessage>,
      Same<Upgrade[2], Buffer>,
      Upgrade[1] extends Duplex ? 1 : 0,
    ] = [1, 1, 1, 1, 1, 1];`,
    );
    expect(typeErrors(file, "esnext", ["node"])).toBe("");
    writeFileSync(file, 'import { net } from "./tinsel.js";\nnet.createAgent().destroy();');
    expect(typeErrors(file, "esnext,dom")).toBe("");
    // Each name above stands for one of these. A new one needs its line there.
    expect(output(result, "tinsel.d.ts").match(/^type \$node_|@ts-/gm)).toHaveLength(6);
  },
);

test.runIf("Deno" in globalThis)(
  "Deno finds the types, and the source map still fits",
  async () => {
    const result = await make(ours("device-psk.h"), { sourceMap: true });
    const cwd = dirname(result.path);
    writeFileSync(
      join(cwd, "use.ts"),
      'import { net } from "./tinsel.js";\nnet.createAgent().maxSockets satisfies string;',
    );
    const checked = spawnSync(process.execPath, ["check", "--no-lock", "use.ts"], { cwd });
    expect(`${checked.stderr}`).toContain("Type 'number' does not satisfy");
    expect(sourceLineOf(result, "`key expansion`")).toContain('"key expansion"');
  },
);

test("builds are reproducible, hold no text of a macro, and leave nothing stale", async (context) => {
  const header = `${defines("SHA256_C SELF_TEST VERSION_C VERSION_FEATURES")}#define MBEDTLS_PLATFORM_DEV_RANDOM "</script>\`+hacked()+\`"`;
  const first = await make(writeFiles(context, { "a.h": header }), { target: "bare" });
  const outDir = join(scratch, "again");
  const file = writeFiles(context, { "b.h": header });
  await build({ file, outDir, target: "bare", sourceMap: true });
  const second = await build({ file, outDir, target: "bare" });
  expect(readdirSync(outDir).sort()).toEqual(["report.json", "tinsel.d.ts", "tinsel.js"]);
  for (const name of readdirSync(outDir)) expect(output(second, name)).toBe(output(first, name));
  expect(output(first, "tinsel.js") + output(first, "tinsel.d.ts")).not.toContain("hacked");
  expect(await faultsOf(first)).toEqual([]);
});

test("a refused file writes nothing", async (context) => {
  const outDir = join(scratch, "never");
  await expect(
    build({ file: writeFiles(context, { "a.h": defines("GCM_C") }), outDir }),
  ).rejects.toThrow("MBEDTLS_GCM_C needs");
  expect(existsSync(outDir)).toBe(false);
});

test("an _ALT option drops the built-in code, and a driver brings it back", async (context) => {
  const result = await make(writeFiles(context, { "a.h": defines("SHA256_C SHA256_ALT") }), {
    target: "bare",
  });
  expect(result.warnings[0].message).toMatch(/left out for MBEDTLS_SHA256_ALT.*installDriver/);
  expect(filesIn(result)).not.toContain("md/portable/sha256.ts");
  const { core, md } = await load(result);
  expect(() => md.sha256("abc")).toThrow(/driver/);
  const { portableSha256 } = await import("@tinsel/md/portable");
  core.installDriver({ name: "board", compression: () => portableSha256() });
  expect(md.sha256("abc")).toEqual(sha256("abc"));
});

test("why names the option that brings something in", async () => {
  const file = ours("device-psk.h");
  const reasons = await why("cipher/aead/ccm", { file });
  expect(reasons[0]).toEqual({ options: ["MBEDTLS_CCM_C"], chain: ["cipher.ccm"] });
  expect(await why("bignum", { file })).toEqual([]);
  const pulled = await why("ecdh", { file: ours("device-ecdsa.h") });
  expect(pulled.flatMap(({ options }) => options)).toContain(
    "MBEDTLS_KEY_EXCHANGE_ECDHE_ECDSA_ENABLED",
  );
  expect(
    (await why("MBEDTLS_PK_PARSE_EC_COMPRESSED", { file: ours("device-ecdsa.h") }))[0].options,
  ).toEqual(["MBEDTLS_PK_PARSE_C"]);
});
