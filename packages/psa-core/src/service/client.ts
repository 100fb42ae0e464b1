import { fail, messageOf } from "@tinsel/core";
import type * as pk from "@tinsel/pk";
import { ALG_ECDH } from "../encodings/index.ts";
import { privateKeyOver } from "../interop/private-key.ts";
import type { KeyId } from "../keys/attributes.ts";
import type { Abortable } from "../operations/operation.ts";
import type * as library from "./calls.ts";
import {
  detached,
  listen,
  type Port,
  PROTOCOL,
  type Reply,
  type Request,
  SERVICE_CALLS,
} from "./protocol.ts";

/** A result as a client gets it: an operation stays in the service, and its calls go there. */
export type Remote<Result> = Result extends Abortable
  ? RemoteCalls<Omit<Result, `${string}Async` | "active" | typeof Symbol.dispose>>
  : Result;

/** The same calls, each of which gives a promise. */
export type RemoteCalls<Calls> = {
  readonly [Name in keyof Calls]: Calls[Name] extends (...args: infer Args) => infer Result
    ? (...args: { [At in keyof Args]: Remote<Args[At]> }) => Promise<Remote<Result>>
    : never;
};

/** The PSA calls of a service. Disposing of it fails the calls that still wait, and all later ones. */
export interface Client
  extends RemoteCalls<Pick<typeof library, (typeof SERVICE_CALLS)[number]>>,
    Disposable {}

/** The events after which no reply will come. */
const ENDINGS = ["error", "close", "messageerror"];

/** Sends PSA calls to a service that runs `serveClient` at the other end of this port. */
export function connectService(port: Port): Client {
  const waiting = new Map<unknown, (reply: Partial<Reply>) => void>();
  const handles = new WeakMap<object, number>();
  const lost = {
    code: "PSA_ERROR_COMMUNICATION_FAILURE",
    message: "The PSA service is gone.",
  } as const;
  let calls = 0;
  let connected = true;

  const exchange = (request: Omit<Request, "protocol" | "id">): Promise<Partial<Reply>> =>
    new Promise((resolve) => {
      if (!connected) return resolve({ error: lost });
      const id = ++calls;
      waiting.set(id, (reply) => {
        waiting.delete(id);
        resolve(reply);
      });
      try {
        port.postMessage({ protocol: PROTOCOL, id, ...request });
      } catch (error) {
        waiting.get(id)?.({
          error: { ...lost, message: `Cannot send the call: ${messageOf(error)}` },
        });
      }
    });

  function stubs(names: readonly string[], operation?: number): object {
    const stub =
      (call: string) =>
      async (...given: unknown[]) => {
        const args = given.map((arg) => handles.get(arg as object) ?? detached(arg));
        const reply = await exchange({ call, args, operation });
        if (reply.error) fail(reply.error.code, reply.error.message);
        return reply.operation
          ? stubs(reply.operation.calls, reply.operation.handle)
          : reply.result;
      };
    const remote = Object.fromEntries(names.map((call) => [call, stub(call)]));
    if (operation !== undefined) handles.set(remote, operation);
    return remote;
  }

  const stop = listen<Reply>(port, (reply) => waiting.get(reply.replyTo)?.(reply));
  const close = (): void => {
    connected = false;
    stop();
    for (const event of ENDINGS) port.removeEventListener(event, close);
    for (const settle of waiting.values()) settle({ error: lost });
  };
  for (const event of ENDINGS) port.addEventListener(event, close);
  return { ...stubs(SERVICE_CALLS), [Symbol.dispose]: close } as Client;
}

/** `pkSetupOpaque` for a key that a service holds. */
export async function remotePrivateKey(client: Client, key: KeyId): Promise<pk.PrivateKey> {
  return privateKeyOver(await client.getKeyAttributes(key), await client.exportPublicKey(key), {
    signMessage: (algorithm, message) => client.signMessage(key, algorithm, message),
    rawKeyAgreement: (peerKey) => client.rawKeyAgreement(ALG_ECDH, key, peerKey),
    asymmetricDecrypt: (algorithm, input, label) =>
      client.asymmetricDecrypt(key, algorithm, input, label),
  });
}
