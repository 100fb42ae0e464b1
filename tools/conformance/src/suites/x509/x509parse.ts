import {
  DerReader,
  derAlgorithm,
  derElement,
  derSequence,
  oidToString,
  readDer,
  TAG_SET,
} from "@tinsel/asn1";
import { EMPTY, fromHex, toHex, toUtf8 } from "@tinsel/core";
import {
  type Certificate,
  certificateInfo,
  crlInfo,
  type Extension,
  flagsInfo,
  type GeneralName,
  nameInfo,
  oidInfo,
  type ParseOptions,
  parseCertificateDer,
  parseCrl,
  parseIpAddress,
  parseRequest,
  requestInfo,
  toName,
} from "@tinsel/x509";
import { loadCertificates, loadCrls, loadRequest } from "@tinsel/x509/fs";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { certificatesOf, parseAround } from "./helpers/material.ts";

const first = (c: Case, file = "crt_file"): Certificate => certificatesOf(c, file)[0];

/** Where C returns a bare ASN.1 code, Tinsel has that code as the cause of an X.509 one. */
function paired(c: Case, argument: string, high: string): number {
  const status = c.int(argument);
  return c.raw(argument).startsWith("MBEDTLS_ERR_ASN1_")
    ? status + c.constant(`MBEDTLS_ERR_X509_${high}`)
    : status;
}

function parseDer(c: Case, { onExtension }: ParseOptions): void {
  for (const copy of [true, false]) {
    const certificate = c.status(c.int("result"), () =>
      parseCertificateDer(c.bytes("buf"), { copy, onExtension }),
    );
    if (certificate) c.equal(certificateInfo(certificate), c.text("result_str"));
  }
}

/** The suite's callback knows one extension and one policy. */
function acceptKnown({ oid, value }: Extension): boolean {
  if (oid !== "2.5.29.32") return oid === "1.3.6.1.5.5.7.1.31";
  const policies = readDer(value, (der) =>
    der.sequenceOf(() => new DerReader(der.contents()).oid()),
  );
  return policies.every((policy) => policy === "0.1");
}

function checkRequest(c: Case, parse: () => Parameters<typeof requestInfo>[0]): void {
  const request = c.status(c.int("ref_ret"), parse);
  if (request) c.equal(requestInfo(request), c.text("ref_out"));
}

function describeAltName(name: GeneralName): string {
  if (name.type === "dns") return `type : 2\ndNSName : ${name.value}\n`;
  if (name.type === "email") return `type : 1\nrfc822Name : ${name.value}\n`;
  if (name.type === "directory") return `type : 4\ndirectoryName : ${nameInfo(name.value)}\n`;
  if (name.type !== "hardwareModule") return "";
  const serial = toHex(name.value).toUpperCase();
  return `type : 0\notherName : hardware module name : hardware type : ${name.oid}, hardware serial number : ${serial}\n`;
}

function load(c: Case): void {
  const status = c.int("ret");
  const bundle = c.status(Math.min(status, 0), () => loadCertificates(c.path("crt_path")));
  c.equal(bundle?.problems.length ?? status, status, "The number of bad certificates");
  c.equal(bundle?.certificates.length ?? 0, c.int("nb_crt"));
}

export const suite: Suite = {
  constants: {
    // The one function that needs the hooks is public here.
    MBEDTLS_TEST_HOOKS: true,
    // With this option C ignores the salt length of RSA-PSS. Tinsel always checks it.
    MBEDTLS_USE_PSA_CRYPTO: false,
  },
  functions: {
    x509parse_crt: (c) => parseDer(c, {}),
    x509parse_crt_cb: (c) => parseDer(c, { onExtension: acceptKnown }),
    x509parse_crt_file: (c) => c.status(c.int("result"), () => first(c)),
    mbedtls_x509_crt_parse_file: load,
    mbedtls_x509_crt_parse_path: load,
    x509_cert_info: (c) => c.equal(certificateInfo(first(c)), c.text("result_str")),
    x509_verify_info: (c) =>
      c.equal(flagsInfo(c.int("flags"), c.text("prefix")), c.text("result_str")),
    mbedtls_x509_get_ca_istrue(c) {
      const { ca } = first(c);
      c.equal(
        ca === undefined ? c.constant("MBEDTLS_ERR_X509_INVALID_EXTENSIONS") : Number(ca),
        c.int("result"),
      );
    },
    x509_parse_san(c) {
      const certificate = c.status(paired(c, "parse_result", "INVALID_EXTENSIONS"), () => first(c));
      if (certificate)
        c.equal((certificate.altNames ?? []).map(describeAltName).join(""), c.text("result_str"));
    },
    x509_crt_parse_subjectkeyid(c) {
      const certificate = c.status(c.int("ref_ret"), () => first(c, "file"));
      if (certificate) c.equal(certificate.subjectKeyId, c.bytes("subjectKeyId"));
    },
    x509_crt_parse_authoritykeyid(c) {
      const certificate = c.status(c.int("ref_ret"), () => first(c, "file"));
      if (!certificate) return;
      const { keyId = EMPTY, issuer = [], serialNumber = EMPTY } = certificate.authorityKeyId ?? {};
      c.equal(keyId, c.bytes("keyId"));
      c.equal(issuer.map(({ value }) => value).join(), c.text("authorityKeyId_issuer"));
      c.equal(serialNumber, c.bytes("serial"));
    },
    x509_crt_parse_cn_inet_pton: (c) =>
      c.equal(parseIpAddress(c.text("cn")) ?? EMPTY, c.bytes("exp")),

    mbedtls_x509_crl_info: (c) =>
      c.equal(crlInfo(loadCrls(c.path("crl_file"))[0]), c.text("result_str")),
    mbedtls_x509_crl_parse: (c) => c.status(c.int("result"), () => loadCrls(c.path("crl_file"))),
    x509parse_crl(c) {
      const crl = c.status(paired(c, "result", "INVALID_FORMAT"), () => parseCrl(c.bytes("buf")));
      if (crl) c.equal(crlInfo(crl), c.text("result_str"));
    },

    mbedtls_x509_csr_info: (c) =>
      c.equal(requestInfo(loadRequest(c.path("csr_file"))), c.text("result_str")),
    mbedtls_x509_csr_parse: (c) => checkRequest(c, () => parseRequest(c.bytes("csr_der"))),
    mbedtls_x509_csr_parse_file: (c) => checkRequest(c, () => loadRequest(c.path("csr_file"))),
    mbedtls_x509_csr_parse_with_ext_cb: (c) =>
      checkRequest(c, () =>
        parseRequest(c.bytes("csr_der"), { onExtension: () => c.int("accept") !== 0 }),
      ),

    mbedtls_x509_dn_gets: (c) =>
      c.equal(nameInfo(first(c)[c.text("entity") as "subject" | "issuer"]), c.text("result_str")),
    mbedtls_x509_dn_gets_subject_replace(c) {
      const entries = first(c).subject.rdns.map(([{ type, value }], i) => [
        type,
        i === 1 ? c.text("new_subject_ou") : value,
      ]);
      c.equal(nameInfo(toName(Object.fromEntries(entries))), c.text("result_str"));
    },
    mbedtls_x509_get_name: (c) =>
      c.status(c.int("exp_ret"), () =>
        parseAround(c, { name: derSequence(fromHex(c.text("rdn_sequence"))) }),
      ),
    mbedtls_x509_dn_get_next(c) {
      const attributes = readDer(toName(c.text("name_str")).der, (der) =>
        der.sequenceOf(() => der.contents()),
      );
      const rdns: Uint8Array[][] = [];
      attributes.forEach((attribute, i) => {
        const joinsPrevious = i > 0 && (c.int("next_merged") >> (i - 1)) & 1;
        if (joinsPrevious) rdns[rdns.length - 1].push(attribute);
        else rdns.push([attribute]);
      });
      const { subject } = parseAround(c, {
        name: derSequence(...rdns.map((rdn) => derElement(TAG_SET, rdn))),
      });
      c.equal(subject.rdns.map(([{ type }]) => type).join(" "), c.text("expected_oids"));
      c.equal(nameInfo(subject), c.text("exp_dn_gets"));
    },

    x509_oid_desc: (c) =>
      c.equal(oidInfo(oidToString(c.bytes("buf"))) ?? "notfound", c.text("ref_desc")),
    x509_oid_numstr(c) {
      const text = c.status(Math.min(c.int("ret"), 0), () => oidToString(c.bytes("oid_buf")));
      if (text) c.equal(text, c.text("numstr"));
    },
    x509_get_time(c) {
      const time = derElement(c.int("tag"), [toUtf8(c.text("time_str"))]);
      const certificate = c.status(c.int("ret"), () => parseAround(c, { time }));
      const [year, month, ...rest] = ["year", "mon", "day", "hour", "min", "sec"].map((it) =>
        c.int(it),
      );
      if (certificate) c.equal(+certificate.notBefore, Date.UTC(year, month - 1, ...rest));
    },
    x509_parse_rsassa_pss_params(c) {
      const algorithm = derAlgorithm(
        "1.2.840.113549.1.1.10",
        derElement(c.int("params_tag"), [c.bytes("params")]),
      );
      const read = c.status(
        c.int("ref_ret"),
        () => parseAround(c, { algorithm }).signatureAlgorithm,
      );
      if (!read) return;
      const found =
        read.scheme === "rsa-pss" ? [read.hash.id, read.mgfHash?.id, read.saltLength] : [];
      c.equal(
        found.join(),
        ["ref_msg_md", "ref_mgf_md", "ref_salt_len"].map((it) => c.int(it)).join(),
      );
    },
  },
  skip: [
    {
      reason: "differs on purpose: a field may not run past the element around it",
      functions: ["mbedtls_x509_csr_parse_file"],
      when: (c) => c.text("csr_file").includes("attributes_len2"),
    },
    { reason: "sets a private field of a C struct", functions: ["x509_accessor_ext_types"] },
    {
      reason: "passes too small an output buffer",
      functions: ["mbedtls_x509_dn_gets_subject_replace", "x509_oid_numstr"],
      when: (c) => c.raw("ret").includes("TOO_SMALL"),
    },
    {
      reason: "differs on purpose: spaces in PEM are forgiven",
      functions: ["mbedtls_x509_crt_parse_file", "mbedtls_x509_crl_parse"],
      when: (c) => /_(pem|all)_space|trailing-spaces/.test(c.text(0)),
    },
  ],
};
