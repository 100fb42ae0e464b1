import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sha256 } from "@tinsel/md";
import { serve } from "@tinsel/net";
import { writePublicKey } from "@tinsel/pk";
import { freePort, needProgram, root, scratchFolder } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { authority, identity, leaf, trusting } from "../test/support/pki.ts";
import { ourClient, ourServer } from "./ours.ts";
import { HOST, start, until } from "./process.ts";

const GROUP = "X25519MLKEM768";

/** It is kept out of the workspace, where it would take the place of the machine's own Node. */
function node24(context) {
  const path = join(root, ".tinsel/node24/node_modules/.bin/node");
  if (existsSync(path)) return path;
  const reason = "Node 24 is not installed: npm install --prefix .tinsel/node24 node@24";
  if (process.env.CI) throw new Error(reason);
  return context.skip(reason);
}

function runOnNode24(context, code, values) {
  const script = join(scratchFolder(context), "peer.cjs");
  writeFileSync(
    script,
    `const tls = require("node:tls"), options = ${JSON.stringify(values)}; ${code}`,
  );
  return start(context, node24(context), [script]);
}

async function expectEcho(side) {
  await until(
    () => side().info ?? side().error,
    () => "No handshake.",
  );
  side().say("ping");
  await until(
    () => side().text() === "ping",
    () => "No echo.",
  );
  expect(side().info.group).toBe(GROUP);
}

test("our client agrees on the hybrid group with Node 24", async (context) => {
  const port = await freePort();
  const values = { cert: leaf().certPem, key: leaf().keyPem, ecdhCurve: GROUP };
  const code = `tls.createServer(options, (s) => s.pipe(s)).listen(${port}, "${HOST}", () => console.log("ready"))`;
  await runOnNode24(context, code, values).printed(/ready/);
  const side = await ourClient(context, port, false, trusting());
  await expectEcho(() => side);
});

test("our server agrees on the hybrid group with Node 24", async (context) => {
  let side = {};
  const port = await ourServer(context, false, identity(), (accepted) => {
    side = accepted;
  });
  const values = { port, host: HOST, ca: authority().certPem, ecdhCurve: GROUP };
  runOnNode24(context, "const s = tls.connect(options); s.pipe(s)", values);
  await expectEcho(() => side);
});

test("Chromium loads a page over the hybrid group", async (context) => {
  const chromium = needProgram(context, "chromium");
  const fetch = (_, { group }) =>
    new Response(`<p>over ${group}</p>`, { headers: { "content-type": "text/html" } });
  const server = await serve({ hostname: HOST, port: 0, ...identity(), fetch });
  context.onTestFinished(() => server.close());
  const pin = Buffer.from(sha256(writePublicKey(leaf().key.publicKey, { format: "der" }))).toString(
    "base64",
  );
  const browser = start(context, chromium, [
    ...["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
    ...["--disable-background-networking", "--disable-component-update", "--no-proxy-server"],
    `--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE ${HOST}`,
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    `--user-data-dir=${scratchFolder(context)}`,
    `--ignore-certificate-errors-spki-list=${pin}`,
    ...["--dump-dom", `https://${HOST}:${server.port}/`],
  ]);
  await until(
    () => browser.exited,
    () => browser.output,
  );
  expect(browser.output).toContain(`<p>over ${GROUP}</p>`);
});
