import { readPem } from "@tinsel/asn1";
import { TinselError } from "@tinsel/core";
import { hashById } from "@tinsel/md";
import {
  externalKey,
  generateKey,
  type LocalPrivateKey,
  type PrivateKey,
  parsePrivateKey,
} from "@tinsel/pk";
import {
  createCertificate,
  createRequest,
  type ExtensionOptions,
  type GeneralNameInput,
  nameInfo,
  toName,
  toPem,
  verifyChain,
  verifyRequest,
} from "@tinsel/x509";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { keyUsages, netscapeTypes } from "./helpers/bits.ts";
import { certificatesOf, now } from "./helpers/material.ts";

const MAY_FAIL_GET_NAME = 1;
const MAY_FAIL_DN_GETS = 2;

const altNames = (directory: string, ip: string): GeneralNameInput[] => [
  "mail@example.com",
  "example.com",
  { type: "directory", value: `C=UK,O=Mbed TLS,CN=${directory}` },
  ip,
  "http://pki.example.com",
];

const usages = (c: Case): ExtensionOptions => ({
  keyUsage: c.int("set_key_usage") !== 0 && keyUsages(c.int("key_usage")),
  netscapeType: c.int("set_cert_type") ? netscapeTypes(c.int("cert_type")) : undefined,
});

const dateOf = (digits: string): Date =>
  new Date(digits.replace(/(....)(..)(..)(..)(..)(..)/, "$1-$2-$3T$4:$5:$6Z"));

const wrapped = (key: LocalPrivateKey): PrivateKey =>
  externalKey({
    publicKey: key.publicKey,
    signHash: (algorithm, digest) => key.signHash(algorithm, digest),
  });

/** The first PEM block of an expected file, some of which have text around it. */
function expectFile(c: Case, argument: string, pem: string): void {
  c.equal(readPem(pem)[0].decode(), readPem(c.file(argument))[0].decode());
}

export const suite: Suite = {
  constants: { MAY_FAIL_GET_NAME, MAY_FAIL_DN_GETS },
  functions: {
    x509_csr_check(c) {
      using signer = parsePrivateKey(c.file("key_file"));
      const request = createRequest({
        signer,
        hash: hashById(c.int("md_type")),
        subject: "C=NL,O=PolarSSL,CN=PolarSSL Server 1",
        critical: { keyUsage: false },
        ...usages(c),
        ...(c.int("set_extension") && {
          extendedKeyUsage: ["serverAuth"],
          altNames: altNames("Mbed TLS directoryName SAN", "127.0.0.1"),
        }),
      });
      c.check(verifyRequest(request), "The signature is good");
      expectFile(c, "cert_req_check_file", toPem(request));
    },
    x509_csr_check_opaque(c) {
      using key = parsePrivateKey(c.file("key_file"));
      const keyUsage = keyUsages(c.int("key_usage"));
      const request = createRequest({
        signer: wrapped(key),
        hash: hashById(c.int("md_type")),
        subject: "C=NL,O=PolarSSL,CN=PolarSSL Server 1",
        keyUsage,
      });
      c.check(verifyRequest(request), "The signature is good");
      c.equal(request.keyUsage?.join(), keyUsage.join());
    },
    x509_crt_check(c) {
      using key = parsePrivateKey(c.file("subject_key_file"));
      using issuerKey = parsePrivateKey(c.file("issuer_key_file"), {
        password: c.text("issuer_pwd"),
      });
      const purposes = c.text("ext_key_usage");
      const notBefore = dateOf(c.text("not_before"));
      const notAfter = dateOf(c.text("not_after"));
      const certificate = createCertificate({
        signer: c.int("pk_wrap") ? wrapped(issuerKey) : issuerKey,
        hash: hashById(c.int("md_type")),
        publicKey: key.publicKey,
        subject: c.text("subject_name"),
        issuer: c.text("issuer_name"),
        serialNumber: c.bytes("serial_arg"),
        notBefore,
        notAfter,
        ...(c.int("ver") === 0
          ? { version: 1 }
          : {
              ...usages(c),
              ca: c.int("is_ca") !== 0,
              authorityKeyId: c.int("auth_ident") ? undefined : false,
              extendedKeyUsage: purposes === "NULL" ? [] : purposes.split(","),
              altNames: c.int("set_subjectAltNames")
                ? altNames("SubjectAltName test", "1.2.3.4")
                : [],
              critical: { extendedKeyUsage: true },
            }),
      });
      c.equal(`${+certificate.notBefore} ${+certificate.notAfter}`, `${+notBefore} ${+notAfter}`);
      if (issuerKey.publicKey.type !== "rsa") {
        c.equal(
          verifyChain(certificate, { ca: certificatesOf(c, "cert_verify_file"), now }).flags,
          0,
        );
      } else if (c.text("cert_check_file")) expectFile(c, "cert_check_file", toPem(certificate));
    },
    x509_set_serial_check(c) {
      using signer = generateKey();
      const serialNumber = new Uint8Array(21).fill(1);
      c.status("MBEDTLS_ERR_X509_BAD_INPUT_DATA", () =>
        createCertificate({ signer, subject: "CN=a", serialNumber }),
      );
    },
    mbedtls_x509_string_to_names(c) {
      try {
        const name = c.status(c.int("result"), () => toName(c.text("name")));
        if (name) c.equal(nameInfo(name), c.text("parsed_name"));
      } catch (error) {
        // toName also parses what it has encoded, which is the step that these cases allow to fail.
        const refused =
          error instanceof TinselError && error.code === "MBEDTLS_ERR_X509_INVALID_NAME";
        if (!(refused && c.int("may_fail") & MAY_FAIL_GET_NAME)) throw error;
      }
    },
  },
  skip: [
    { reason: "passes a length of SIZE_MAX", functions: ["x509_set_extension_length_check"] },
    {
      reason: "differs on purpose: no part of a name is dropped in silence",
      functions: ["mbedtls_x509_string_to_names"],
      when: (c) => /^CN=.*,CN=|6Baa,/.test(c.text("name")),
    },
  ],
};
