// One request through a fetch handler.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { MaybePromise } from "@tinsel/core";
import type { Connection } from "../connection.ts";
import { socketError } from "../errors.ts";
import { bodyOf, headerPairs, sendBody } from "./messages.ts";

/** Answers one request. `connection` tells what was negotiated, and with whom. */
export type Handler = (request: Request, connection: Connection) => MaybePromise<Response>;

/** RFC 3986's host and port. Anything more could move the path of the URL that is built on it. */
const HOST = /^([\w.~-]+|\[[\da-f:.]+\])(:\d*)?$/i;

type RequestClass = new (url: string, init: RequestInit, response: ServerResponse) => Request;
let ServedRequest: RequestClass | undefined;

// A signal costs as much as all the rest of a request, so it is made only for a handler that looks.
function defineRequest(): RequestClass {
  class Served extends Request {
    readonly #response: ServerResponse;
    #signal: AbortSignal | undefined;

    constructor(url: string, init: RequestInit, response: ServerResponse) {
      super(url, init);
      this.#response = response;
    }

    static signalOf(request: Served): AbortSignal {
      request.#signal ??= clientLeft(request.#response);
      return request.#signal;
    }
  }
  Object.defineProperty(Served.prototype, "signal", {
    get(this: Served) {
      return Served.signalOf(this);
    },
  });
  return Served;
}

/** A client that has closed its side may still be reading, but most have gone. */
function clientLeft(response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  const { socket } = response.req;
  const left = (): void => {
    socket.off("end", left);
    if (!response.writableFinished) controller.abort();
  };
  if (response.destroyed || socket.readableEnded) left();
  else {
    socket.once("end", left);
    response.once("close", left);
  }
  return controller.signal;
}

function urlOf({ url = "", headers }: IncomingMessage, connection: Connection): string {
  if (/^https?:\/\//i.test(url)) return url.replace(/^http:/i, "https:");
  const host = headers.host ?? connection.serverName ?? "localhost";
  if (url[0] !== "/" || !HOST.test(host)) throw new TypeError("The request has no valid URL.");
  return `https://${host}${url}`;
}

function toRequest(message: IncomingMessage, response: ServerResponse, connection: Connection) {
  const { method, headers } = message;
  const announced = headers["transfer-encoding"] || Number(headers["content-length"]) > 0;
  const init: RequestInit = { method, headers: headerPairs(message) };
  if (announced && method !== "GET" && method !== "HEAD") {
    const explain = (error: unknown) =>
      socketError("MBEDTLS_ERR_NET_CONN_RESET", "The request's body was cut short", error);
    // Deno, unlike Node, lets a body that nobody reads block the requests behind it.
    response.once("finish", () => message.listenerCount("readable") > 0 || message.resume());
    Object.assign(init, { body: bodyOf(message, () => message.resume(), explain), duplex: "half" });
  }
  ServedRequest ??= defineRequest();
  return new ServedRequest(urlOf(message, connection), init, response);
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  for (const name of response.getHeaderNames()) response.removeHeader(name);
  response.writeHead(status, reason, { connection: "close", "content-length": 0 }).end();
}

/** Runs the handler and sends its answer. It rejects with the handler's fault, after dealing with it. */
export async function exchange(
  handler: Handler,
  message: IncomingMessage,
  response: ServerResponse,
  connection: Connection,
): Promise<void> {
  let request: Request;
  try {
    request = toRequest(message, response, connection);
  } catch {
    return refuse(response, 400, "Bad Request");
  }
  try {
    const answer = await handler(request, connection);
    if (!(answer instanceof Response) || answer.status < 200) {
      throw new TypeError("It must return a Response with a status from 200 up.");
    }
    response.statusCode = answer.status;
    if (answer.statusText) response.statusMessage = answer.statusText;
    for (const [name, value] of answer.headers) response.appendHeader(name, value);
    response.strictContentLength = true;
    const { body } = answer;
    if (body && message.method !== "HEAD") await sendBody(body, response);
    else {
      response.end();
      await body?.cancel();
    }
  } catch (error) {
    // Once the client has left, failures are only what follows from that.
    if (response.destroyed) return;
    if (!response.headersSent) refuse(response, 500, "Internal Server Error");
    else response.destroy(error instanceof Error ? error : new Error(String(error)));
    throw error;
  }
}
