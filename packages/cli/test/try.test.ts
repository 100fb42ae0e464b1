import { expect, test } from "vitest";
import { tinsel } from "./tinsel.ts";

// It starts both runtimes itself, so once is enough.
test.skipIf("Deno" in globalThis)(
  "try builds configs/server.h and runs it between Bun and Deno",
  () => {
    const { status, stdout, stderr } = tinsel(["try"]);
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/^Built configs\/server.h: [\d.]+ KB/);
    expect(stdout).toContain("X25519MLKEM768");
    for (const pair of ["Deno client, Bun server", "Bun client, Deno server"]) {
      expect(stdout).toMatch(new RegExp(`${pair}.*\\n +TLS 1.3, TLS_\\w+, .*\\w+ engine`));
    }
    expect(stdout).toMatch(/main.js serve --config configs\/server.h$/m);
  },
);
