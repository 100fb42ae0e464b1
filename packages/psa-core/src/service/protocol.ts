// What a client and its service say to each other. Every message can be structurally cloned.
import { copyBytes, type ErrorCode, isBytes } from "@tinsel/core";

/** One end of a channel: a `Worker`, a worker's `self`, or a `MessagePort`. */
export interface Port {
  postMessage(message: unknown): void;
  addEventListener(type: string, listener: (event: object) => void): void;
  removeEventListener(type: string, listener: (event: object) => void): void;
  start?(): void;
}

/** Marks the messages as ours, with the version of this protocol, so that a port can carry others. */
export const PROTOCOL = "tinsel-psa/1";

/** A call. With `operation`, it is one on that operation. */
export interface Request {
  readonly protocol: typeof PROTOCOL;
  readonly id: number;
  readonly call: string;
  readonly args: readonly unknown[];
  readonly operation?: number;
}

/** How a call ended: with a failure, with a new operation, or with a plain result. */
export interface Reply {
  readonly protocol: typeof PROTOCOL;
  readonly replyTo: number;
  readonly error?: { readonly code: ErrorCode; readonly message: string };
  readonly operation?: { readonly handle: number; readonly calls: readonly string[] };
  readonly result?: unknown;
}

/** The calls that a service offers. Setting the library up is its own affair. */
export const SERVICE_CALLS = [
  "importKey",
  "generateKey",
  "generateKeyCustom",
  "copyKey",
  "exportKey",
  "exportPublicKey",
  "getKeyAttributes",
  "destroyKey",
  "purgeKey",
  "hashCompute",
  "hashCompare",
  "hashSetup",
  "macCompute",
  "macVerify",
  "macSignSetup",
  "macVerifySetup",
  "cipherEncrypt",
  "cipherDecrypt",
  "cipherEncryptSetup",
  "cipherDecryptSetup",
  "aeadEncrypt",
  "aeadDecrypt",
  "aeadEncryptSetup",
  "aeadDecryptSetup",
  "signHash",
  "verifyHash",
  "signMessage",
  "verifyMessage",
  "signHashStart",
  "verifyHashStart",
  "asymmetricEncrypt",
  "asymmetricDecrypt",
  "rawKeyAgreement",
  "keyDerivationSetup",
  "pakeSetup",
  "generateRandom",
] as const;

/** Cloning a view would send the whole buffer under it, and whatever else is in there. */
export const detached = (value: unknown): unknown => (isBytes(value) ? copyBytes(value) : value);

/** Passes our messages on a port to `receive`, until the function that it gives is called. */
export function listen<Message>(
  port: Port,
  receive: (message: Partial<Message>) => void,
): () => void {
  const listener = (event: { data?: { protocol?: string } }): void => {
    if (event.data?.protocol === PROTOCOL) receive(event.data as Partial<Message>);
  };
  port.addEventListener("message", listener);
  port.start?.();
  return () => port.removeEventListener("message", listener);
}
