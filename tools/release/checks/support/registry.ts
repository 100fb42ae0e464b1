import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename } from "node:path";

/** Listens on a free port of the loopback interface, and gives that port. */
export async function listenLocally(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

/** Enough of a registry for npm, Bun and Deno to install these tarballs by name. */
export async function startRegistry(tarballs) {
  const documents = new Map();
  const server = createServer((request, response) => {
    const document = documents.get(decodeURIComponent(request.url));
    response.writeHead(document ? 200 : 404).end(document);
  });
  const url = `http://127.0.0.1:${await listenLocally(server)}`;
  for (const { manifest, file, integrity } of tarballs) {
    const { name, version } = manifest;
    const path = `/${name}/-/${basename(file)}`;
    const versions = { [version]: { ...manifest, dist: { tarball: url + path, integrity } } };
    documents.set(path, readFileSync(file));
    documents.set(`/${name}`, JSON.stringify({ name, versions, "dist-tags": { latest: version } }));
  }
  return { url, close: () => void server.close().closeAllConnections() };
}
