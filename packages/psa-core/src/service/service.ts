import { fail } from "@tinsel/core";
import { badState, invalid, toStatus, unsupported } from "../errors.ts";
import { completeAttributes, keyIdGetId, keyIdMake } from "../keys/attributes.ts";
import type { Abortable } from "../operations/operation.ts";
import * as library from "./calls.ts";
import {
  detached,
  listen,
  type Port,
  PROTOCOL,
  type Reply,
  type Request,
  SERVICE_CALLS,
} from "./protocol.ts";

/** How to serve one client. */
export interface ServiceOptions {
  /**
   * The client's identity: it sees only this owner's keys, whatever ids it sends. Any but 0, the
   * default, needs `MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER`.
   */
  readonly owner?: number;
}

/** The most operations that one client may have open, and the most calls that it may have waiting. */
const MAX_OPERATIONS = 256;
const MAX_PENDING = 1024;

type Calls = Readonly<Record<string, ((...args: unknown[]) => unknown) | undefined>>;

/** The calls that take a key's attributes, each with their place among the arguments. */
const ATTRIBUTES_AT: Readonly<Record<string, number | undefined>> = {
  importKey: 0,
  generateKey: 0,
  generateKeyCustom: 0,
  copyKey: 1,
  outputKey: 0,
  outputKeyCustom: 0,
};

/** The calls that take a key's id, and its place. */
function keyAt(call: string, onOperation: boolean): number | undefined {
  if (["rawKeyAgreement", "inputKey", "keyAgreement"].includes(call)) return 1;
  if (onOperation) return ["setPasswordKey", "verifyKey"].includes(call) ? 0 : undefined;
  return /^(hash|generate|importKey|keyDerivation|pake)/.test(call) ? undefined : 0;
}

const isOperation = (value: unknown): value is Abortable =>
  typeof (value as Partial<Abortable> | undefined)?.abort === "function";

const callsOf = (operation: Abortable): string[] =>
  Object.keys(operation).filter((name) => name !== "active" && !name.endsWith("Async"));

/** Answers the calls that `connectService` sends to this port, until the result is disposed. */
export function serveClient(port: Port, { owner = 0 }: ServiceOptions = {}): Disposable {
  completeAttributes({ owner });
  const open = new Map<unknown, Abortable>();
  let handles = 0;
  let pending = 0;
  let serving = true;

  const opened = (handle: unknown): Abortable =>
    open.get(handle) ?? badState("This operation has finished, failed or been aborted.");

  function confined({ call = "", args, operation }: Partial<Request>): unknown[] {
    const own = Array.isArray(args) ? [...args] : invalid("A call needs its arguments.");
    const key = keyAt(call, operation !== undefined);
    if (key !== undefined) own[key] = keyIdMake(owner, keyIdGetId(own[key]));
    const attributes = ATTRIBUTES_AT[call];
    if (attributes !== undefined) own[attributes] = { ...own[attributes], owner };
    if (call === "getImplicitKey") own[0] = opened(own[0]);
    return own;
  }

  function invoke(request: Partial<Request>): unknown {
    const { call = "", operation } = request;
    if (call === "abort") return open.get(operation)?.abort();
    const target = operation === undefined ? undefined : opened(operation);
    const offered: readonly string[] = target ? callsOf(target) : SERVICE_CALLS;
    if (!offered.includes(call)) unsupported("That call");
    const calls = (target ?? library) as unknown as Calls;
    return (calls[`${call}Async`] ?? calls[call])?.(...confined(request));
  }

  async function answer(request: Partial<Request>): Promise<Partial<Reply>> {
    if (pending > MAX_PENDING) fail("PSA_ERROR_INSUFFICIENT_MEMORY", "Too many calls are waiting.");
    const result = await invoke(request);
    if (!isOperation(result)) return { result: detached(result) };
    if (open.size >= MAX_OPERATIONS || !serving) {
      result.abort();
      fail(
        "PSA_ERROR_INSUFFICIENT_MEMORY",
        `A client may have ${MAX_OPERATIONS} operations open. Abort some.`,
      );
    }
    open.set(++handles, result);
    return { operation: { handle: handles, calls: callsOf(result) } };
  }

  async function receive(request: Partial<Request>): Promise<void> {
    if (request.id === undefined) return;
    pending++;
    const outcome = await answer(request).catch((thrown) => {
      const { code, message } = toStatus(thrown);
      return { error: { code, message } };
    });
    pending--;
    for (const [handle, operation] of open) if (!operation.active) open.delete(handle);
    if (serving) port.postMessage({ protocol: PROTOCOL, replyTo: request.id, ...outcome });
  }

  const close = (): void => {
    serving = false;
    stop();
    for (const operation of open.values()) operation.abort();
    open.clear();
  };
  // A reply that cannot be sent means that the client is gone.
  const stop = listen<Request>(port, (request) => void receive(request).catch(close));
  return { [Symbol.dispose]: close };
}
