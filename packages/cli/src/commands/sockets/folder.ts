import { type BigIntStats, createReadStream, realpathSync, statSync } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { extname, join, relative, sep } from "node:path";
import { fail, printable } from "@tinsel/core";
import { lookup } from "mrmime";

const plain = (status: number, text: string, headers = {}): Response =>
  new Response(`${text}\n`, { status, headers: { "content-type": "text/plain", ...headers } });

/** Dot files stay hidden, and so does all that lies outside, as its path starts with `..`. */
const visible = (path: string): boolean =>
  path.split(/[\\/]/).every((part) => !part.startsWith(".") || part === ".well-known");

/** The first and last byte that a single range asks for (RFC 9110, section 14.1.2). */
function rangeOf(request: Request, size: number, etag: string): [number, number] | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(request.headers.get("range") ?? "") ?? [];
  if (!(first || last) || (request.headers.get("if-range") ?? etag) !== etag) return undefined;
  if (!first) return [Math.max(size - Number(last), 0), size - 1];
  return [Number(first), last ? Math.min(Number(last), size - 1) : size - 1];
}

function contents(path: string, start: number, end: number): ReadableStream<Uint8Array> {
  let chunks: AsyncIterator<Uint8Array> | undefined;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        chunks ??= createReadStream(path, { start, end })[Symbol.asyncIterator]();
        const { value, done } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: async () => void (await chunks?.return?.()),
    },
    { highWaterMark: 0 },
  );
}

function fileResponse(request: Request, path: string, stats: BigIntStats): Response {
  const size = Number(stats.size);
  const etag = `"${size.toString(36)}-${stats.mtimeNs.toString(36)}"`;
  if (request.headers.get("if-none-match") === etag) {
    return new Response(null, { status: 304, headers: { etag } });
  }
  const range = rangeOf(request, size, etag);
  const [start, end] = range ?? [0, size - 1];
  if (range && start > end) return plain(416, "Bad range", { "content-range": `bytes */${size}` });
  const type = lookup(extname(path)) ?? "application/octet-stream";
  const headers = {
    etag,
    "accept-ranges": "bytes",
    "content-type": type.startsWith("text/") ? `${type}; charset=utf-8` : type,
    "content-length": String(end - start + 1),
    "x-content-type-options": "nosniff",
    ...(range && { "content-range": `bytes ${start}-${end}/${size}` }),
  };
  const body = size > 0 ? contents(path, start, end) : null;
  return new Response(body, { status: range ? 206 : 200, headers });
}

/**
 * A fetch handler for the files in a folder. It lists nothing, follows no link out of the folder,
 * and never serves dot files or the `secrets`, such as the server's own key.
 */
export function folderHandler(
  folder: string,
  secrets: readonly string[],
): (request: Request) => Promise<Response> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    fail("TINSEL_ERR_FILE_IO", `Cannot serve ${printable(folder)}: there is no such folder.`);
  }
  const root = realpathSync(folder);

  // By identity and at each request, since a file has other names and may be replaced.
  async function isSecret({ dev, ino }: BigIntStats): Promise<boolean> {
    const found = secrets.map((path) => stat(path, { bigint: true }).catch(() => undefined));
    return (await Promise.all(found)).some((secret) => secret?.dev === dev && secret.ino === ino);
  }

  async function find(pathname: string): Promise<[string, BigIntStats] | undefined> {
    const asked = decodeURIComponent(pathname.endsWith("/") ? `${pathname}index.html` : pathname);
    if (!visible(asked)) return undefined;
    const path = await realpath(join(root, asked));
    if (!(path + sep).startsWith(join(root, sep)) || !visible(relative(root, path)))
      return undefined;
    const stats = await stat(path, { bigint: true });
    return (await isSecret(stats)) ? undefined : [path, stats];
  }

  return async (request) => {
    if (request.method !== "GET" && request.method !== "HEAD") {
      return plain(405, "Method not allowed", { allow: "GET, HEAD" });
    }
    const { pathname, search } = new URL(request.url);
    const [path, stats] = (await find(pathname).catch(() => undefined)) ?? [];
    if (stats?.isDirectory() && !pathname.endsWith("/")) {
      return plain(301, "Moved", { location: `./${pathname.split("/").at(-1)}/${search}` });
    }
    return path && stats?.isFile() ? fileResponse(request, path, stats) : plain(404, "Not found");
  };
}
