import { derExplicit, derInteger, derOid, derSequence, derSet } from "@tinsel/asn1";
import { runAsync, runSync, type Task } from "@tinsel/core";
import { parseRequestDer } from "../parse/request.ts";
import { EXTENSION_REQUEST } from "../registry.ts";
import type { CertificateRequest } from "../types.ts";
import { type ExtensionOptions, encodeExtensions, extensionsOf } from "./extensions.ts";
import { encodeKey } from "./fields.ts";
import { type NameInput, toName } from "./name.ts";
import { OWN_OUTPUT, type SigningOptions, signBody, signerKey } from "./signing.ts";

/** What goes into a new request. It asks for just the extensions given. */
export interface RequestOptions extends SigningOptions, ExtensionOptions {
  readonly subject: NameInput;
}

function* requestTask(options: RequestOptions): Task<CertificateRequest> {
  const key = signerKey(options);
  const subject = toName(options.subject);
  const extensions = encodeExtensions(extensionsOf(options, subject.rdns.length > 0));
  const der = yield* signBody(options, () => [
    derInteger(0),
    subject.der,
    encodeKey(key),
    derExplicit(0, extensions && derSequence(derOid(EXTENSION_REQUEST), derSet([extensions]))),
  ]);
  return parseRequestDer(der, OWN_OUTPUT);
}

/** Makes a certificate signing request for the signer's key. */
export function createRequest(options: RequestOptions): CertificateRequest {
  return runSync(requestTask(options));
}

/** {@link createRequest} for a signer that takes its time. */
export function createRequestAsync(options: RequestOptions): Promise<CertificateRequest> {
  return runAsync(requestTask(options));
}
