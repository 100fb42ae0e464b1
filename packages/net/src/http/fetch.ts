import type { Agent, IncomingMessage } from "node:http";
import { fail, messageOf, printable, type TinselError } from "@tinsel/core";
import { withoutBrackets } from "../address.ts";
import { abortError, socketError } from "../errors.ts";
import type { StartTlsOptions } from "../options.ts";
import { createAgent } from "./agent.ts";
import { bodyOf, headerPairs, sendBody } from "./messages.ts";
import { nodeHttp } from "./runtime.ts";

/** `fetch` over Tinsel, for `https:` URLs. */
export interface Fetch extends Disposable {
  (input: string | URL | Request, init?: RequestInit): Promise<Response>;
  /** Closes its connections, also those that are in use. */
  close(): void;
}

const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const WITHOUT_BODY = [204, 205, 304];
const CREDENTIALS = ["authorization", "cookie", "proxy-authorization", "host"];

/** An idle connection holds the process, so it is kept just long enough for a next request. */
const KEEP_IDLE = 1000;

/** One request in a chain of redirects. */
interface Hop {
  readonly url: URL;
  readonly method: string;
  readonly headers: Headers;
  /** Makes the body, each time that it is sent. */
  readonly body?: () => ReadableStream<Uint8Array> | null;
}

function explain(error: unknown, signal: AbortSignal): TinselError {
  if (signal.aborted) return abortError(signal.reason);
  return socketError("MBEDTLS_ERR_NET_RECV_FAILED", "The HTTP exchange failed", error);
}

function send(agent: Agent, hop: Hop, signal: AbortSignal): Promise<IncomingMessage> {
  const { url, method, headers } = hop;
  if (url.protocol !== "https:" || url.username || url.password) {
    fail("TINSEL_ERR_BAD_ARGUMENT", "This fetch takes only https: URLs with no user or password.");
  }
  const body = hop.body?.();
  return new Promise((resolve, reject) => {
    const request = nodeHttp().request({
      agent,
      signal,
      method,
      protocol: url.protocol,
      host: withoutBrackets(url.hostname),
      port: url.port || 443,
      path: url.pathname + url.search,
      headers: { accept: "*/*", ...Object.fromEntries(headers) },
    });
    request.on("response", resolve).on("error", reject);
    // Left to itself, node:http frames no body for DELETE or OPTIONS.
    request.useChunkedEncodingByDefault ||= Boolean(body);
    if (body) sendBody(body, request).catch((error) => request.destroy(abortError(error)));
    else request.end();
  });
}

/** The request that a redirect asks for (Fetch standard, section 4.4). */
function redirected(hop: Hop, status: number, location: string): Hop {
  const url = new URL(location, hop.url);
  const headers = new Headers(hop.headers);
  if (url.origin !== hop.url.origin) for (const name of CREDENTIALS) headers.delete(name);
  const toGet = status === 303 ? hop.method !== "HEAD" : status < 303 && hop.method === "POST";
  if (!toGet) return { ...hop, url, headers };
  for (const name of [...headers.keys()]) if (name.startsWith("content-")) headers.delete(name);
  return { url, headers, method: "GET" };
}

function toResponse(message: IncomingMessage, hop: Hop, signal: AbortSignal): Response {
  const { statusCode: status = 0, statusMessage: statusText } = message;
  const empty = hop.method === "HEAD" || WITHOUT_BODY.includes(status);
  if (empty) message.resume();
  const cancel = (): unknown => message.destroy();
  const body = empty ? null : bodyOf(message, cancel, (error) => explain(error, signal));
  return new Response(body, { status, statusText, headers: headerPairs(message) });
}

function firstHop(request: Request, source: RequestInit["body"]): Hop {
  const { method, headers } = request;
  const body = (): ReadableStream<Uint8Array> | null => {
    if (!request.bodyUsed) return request.body;
    const repeatable =
      typeof source === "string" || source instanceof Blob || ArrayBuffer.isView(source);
    return repeatable || source instanceof URLSearchParams || source instanceof ArrayBuffer
      ? new Response(source).body
      : fail("TINSEL_ERR_REDIRECT", "The server redirects a body that cannot be sent twice.");
  };
  return { url: new URL(request.url), method, headers, body };
}

async function follow(agent: Agent, request: Request, first: Hop): Promise<Response> {
  const { signal, redirect } = request;
  for (let hop = first, count = 0; ; count++) {
    const message = await send(agent, hop, signal);
    const { statusCode: status = 0, headers } = message;
    try {
      if (redirect === "manual" || !REDIRECTS.includes(status) || !headers.location) {
        return Object.defineProperties(toResponse(message, hop, signal), {
          url: { value: hop.url.href.replace(/#.*/, "") },
          redirected: { value: count > 0 },
        });
      }
      if (redirect === "error" || count === MAX_REDIRECTS) {
        const how = redirect === "error" ? "" : ` more than ${MAX_REDIRECTS} times, last`;
        fail(
          "TINSEL_ERR_REDIRECT",
          `The server redirects${how} to ${printable(headers.location)}.`,
        );
      }
      hop = redirected(hop, status, headers.location);
    } catch (error) {
      message.destroy();
      throw error;
    }
    message.destroy();
  }
}

/**
 * A `fetch` with these TLS options: a PSK, a client certificate or an old suite. It speaks HTTP/1.1,
 * streams bodies, follows redirects to `https:` only, and neither asks for nor undoes compression.
 */
export function createFetch(tls: StartTlsOptions = {}): Fetch {
  const agent = createAgent(tls, { keepAlive: true });
  agent.keepSocketAlive = (socket) => {
    (socket as import("node:net").Socket).setTimeout(KEEP_IDLE);
    return true;
  };
  const fetch = async (input: string | URL | Request, init?: RequestInit): Promise<Response> => {
    let request: Request;
    try {
      request = new Request(input as Request, { duplex: "half", ...init } as RequestInit);
    } catch (error) {
      return fail(
        "TINSEL_ERR_BAD_ARGUMENT",
        `The request is not valid: ${messageOf(error)}`,
        error,
      );
    }
    return follow(agent, request, firstHop(request, init?.body)).catch((error) => {
      throw explain(error, request.signal);
    });
  };
  const close = (): void => agent.destroy();
  return Object.assign(fetch, { close, [Symbol.dispose]: close });
}
