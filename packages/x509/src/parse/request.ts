import { type DerReader, TAG_EXPLICIT, TAG_SET } from "@tinsel/asn1";
import { reading, refuse } from "../errors.ts";
import { EXTENSION_REQUEST } from "../registry.ts";
import type { CertificateRequest, Extension, KnownExtensions, ParseOptions } from "../types.ts";
import { certificateExtension, readExtensions } from "./extensions.ts";
import { type Format, firstOf } from "./files.ts";
import { checkVersion, knownAlgorithm, readAlgorithm, readSigned, readSubject } from "./signed.ts";

type Requested = KnownExtensions & { extensions: Extension[] };

const REPEATED = "MBEDTLS_ERR_ASN1_INVALID_DATA";

/** The extensions among a request's attributes (RFC 2985, 5.4.2). Others are passed over. */
function readAttributes(der: DerReader, options: ParseOptions): Requested {
  let requested: Requested | undefined;
  const readAttribute = (): void => {
    if (der.oid() !== EXTENSION_REQUEST) {
      der.skip(TAG_SET);
      return;
    }
    if (requested) refuse("INVALID_EXTENSIONS", "Extensions are requested twice.", REPEATED);
    requested = der.nested(TAG_SET, () =>
      readExtensions(der, certificateExtension, options, REPEATED),
    );
  };
  while (der.more) reading("EXTENSIONS", "An attribute", () => der.sequence(readAttribute));
  return requested ?? { extensions: [] };
}

export function parseRequestDer(der: Uint8Array, options: ParseOptions = {}): CertificateRequest {
  return readSigned(
    der,
    options,
    "certificate request",
    (body) => ({
      kind: "request" as const,
      version: checkVersion(
        reading("VERSION", "The version", () => body.integer()),
        1,
      ),
      ...readSubject(body),
      ...body.nested(TAG_EXPLICIT, () => readAttributes(body, options)),
    }),
    (rest, fields) => ({ ...fields, signatureAlgorithm: knownAlgorithm(readAlgorithm(rest)) }),
  );
}

const REQUESTS: Format<CertificateRequest> = {
  kind: "request",
  what: "certificate request",
  labels: /^(NEW )?CERTIFICATE REQUEST$/,
  parse: parseRequestDer,
};

/** The first request of a file. Check it with {@link verifyRequest} before you act on it. */
export function parseRequest(
  file: string | Uint8Array,
  options?: ParseOptions,
): CertificateRequest {
  return firstOf(REQUESTS, file, options);
}

/** Is the request signed by the key that it names? That proves the key, and none of the names. */
export function verifyRequest(request: CertificateRequest): boolean {
  return request.publicKey.verify(request.signatureAlgorithm, request.tbs, request.signature);
}
