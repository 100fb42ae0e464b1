import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { basename, join } from "node:path";
import { json } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createServer as createTlsServer } from "node:tls";
import { createWebSocketStream, WebSocketServer } from "ws";
import { start } from "./programs.ts";
import { credentials } from "./project.ts";
import { listenLocally } from "./registry.ts";

const PAGE = `<!doctype html>
<script>
  const report = (error) => fetch("/", { method: "POST", body: JSON.stringify({ error }) });
  onerror = report;
</script>
<script type="module" src="browser.js" onerror="report('A module did not load.')"></script>`;

/** Serves a project's scripts, and emits "posted" with what the page posts. */
function createSite(project) {
  const site = createServer(async (request, response) => {
    const file = join(project, basename(request.url));
    if (request.method === "POST") site.emit("posted", await json(request));
    if (request.url === "/") response.writeHead(200, { "content-type": "text/html" }).end(PAGE);
    else if (!existsSync(file)) response.writeHead(404).end();
    else response.writeHead(200, { "content-type": "text/javascript" }).end(readFileSync(file));
  });
  return site;
}

/** Runs browser.js in Chromium, with a WebSocket to Node's TLS, and gives what it posts back. */
export async function runInChromium(context, project) {
  // The browser is stopped with its connections open.
  const ignore = () => undefined;
  const { cert, key } = credentials;
  const echo = createTlsServer({ cert, key }, (socket) => pipeline(socket, socket).catch(ignore));
  const echoPort = await listenLocally(echo);
  const site = createSite(project);
  new WebSocketServer({ server: site }).on("connection", (socket) => {
    const tunnel = createWebSocketStream(socket);
    pipeline(tunnel, connect(echoPort, "127.0.0.1"), tunnel).catch(ignore);
  });
  context.onTestFinished(() => {
    echo.close();
    site.close();
  });
  const { failed } = start(
    ...[context, project, "chromium", "--headless", "--disable-gpu", "--no-first-run"],
    ...["--disable-background-networking", "--disable-component-update", "--disable-sync"],
    ...["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1"],
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ...[`--user-data-dir=${project}.chromium`, `http://127.0.0.1:${await listenLocally(site)}/`],
  );
  const [posted] = await Promise.race([once(site, "posted"), failed]);
  return posted;
}
