// The oldest runtimes that the manual names.
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { run, runtimes } from "./support/programs.ts";
import { newProject } from "./support/project.ts";

const HTTP = ["serve", "createFetch", "createAgent"];

describe.for([
  { runtime: "Bun", release: "bun@1.3.0", engine: "wasm", http: false },
  { runtime: "Bun", release: "bun@1.4.0", engine: "ffi", http: true },
  { runtime: "Deno", release: "deno@2.1.10", engine: "ffi", http: false },
  { runtime: "Deno", release: "deno@2.7.13", engine: "ffi", http: true },
])("$release", ({ runtime, release, engine, http }) => {
  const [name, ...flags] = runtimes[runtime];
  let project = "";
  const start = (file) => run(project, join(project, "node_modules/.bin", name), ...flags, file);

  beforeAll(async () => {
    project = newProject();
    await run(project, "npm", "install", "@tinsel/net", release);
  });

  test(`runs TLS and DTLS on ${engine}, and ${http ? "runs" : "refuses"} HTTP`, async () => {
    const [tcp, udp, ...rest] = (await start("old-runtime.js")).split("\n");
    expect([tcp, udp]).toEqual([`tcp on ${engine}`, `udp on ${engine}`]);
    const outcome = http ? " starts" : ": MBEDTLS_ERR_PLATFORM_FEATURE_UNSUPPORTED";
    expect(rest).toEqual(HTTP.map((each) => each + outcome));
    if (http) expect(await start("net.js")).toBe("over HTTPS\nover DTLS");
  });
});
