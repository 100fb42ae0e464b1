import { type ErrorCode, messageOf, TinselError } from "@tinsel/core";

const NO_SUCH_HOST = "there is no host of that name";

const REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission is denied, as it is to ports below 1024",
  EADDRINUSE: "the port is in use",
  EADDRNOTAVAIL: "this machine has no such address",
  EAI_AGAIN: "the name could not be looked up",
  ECONNREFUSED: "nothing is listening there",
  ECONNRESET: "the peer reset it",
  EHOSTUNREACH: "there is no route to the host",
  EMFILE: "this process has too many open files. Raise `ulimit -n`",
  ENETUNREACH: "there is no route to the network",
  ENOTFOUND: NO_SUCH_HOST,
  EPIPE: "the peer has closed it",
  ETIMEDOUT: "the peer does not answer",
};

/** A runtime's socket error in the same words on every runtime. `what` starts the sentence. */
export function socketError(code: ErrorCode, what: string, cause: unknown): TinselError {
  if (cause instanceof TinselError) return cause;
  const reason = REASONS[(cause as { code?: string } | undefined)?.code ?? ""] ?? messageOf(cause);
  const named = reason === NO_SUCH_HOST ? "MBEDTLS_ERR_NET_UNKNOWN_HOST" : code;
  return new TinselError(named, `${what}: ${reason}.`, cause);
}

/** Whatever a caller's code threw, as a `TinselError`. `what` names that code. */
export function callbackError(what: string, cause: unknown): TinselError {
  return new TinselError("TINSEL_ERR_CALLBACK", `${what} failed: ${messageOf(cause)}`, cause);
}

/** For work that was called off, by an `AbortSignal` or by `destroy()`. */
export function abortError(reason?: unknown): TinselError {
  if (reason instanceof TinselError) return reason;
  const why = reason === undefined ? "." : `: ${messageOf(reason)}`;
  return new TinselError("TINSEL_ERR_ABORTED", `The connection was aborted${why}`, reason);
}

/** For the use of a connection or listener that is over. */
export function closedError(message = "The connection is closed."): TinselError {
  return new TinselError("TINSEL_ERR_CLOSED", message);
}

/** Calls an observer. If it throws or rejects, that is logged and disturbs no connection. */
export function notify<Arguments extends unknown[]>(
  observer: ((...args: Arguments) => unknown) | undefined,
  ...args: Arguments
): void {
  try {
    const result = observer?.(...args);
    if (result instanceof Promise) result.catch(console.error);
  } catch (error) {
    console.error(error);
  }
}

/** The same promise, except that a caller who ignores its failure does not end the process. */
export function optional<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}
