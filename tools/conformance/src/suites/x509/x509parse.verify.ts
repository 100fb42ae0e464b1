import { DerReader, derElement, TAG_OID } from "@tinsel/asn1";
import { curves } from "@tinsel/ecp";
import { hashes } from "@tinsel/md";
import {
  allowsKeyUsage,
  allowsPurpose,
  MBEDTLS_X509_BADCERT_EXPIRED,
  MBEDTLS_X509_BADCERT_FUTURE,
  MBEDTLS_X509_BADCERT_OTHER,
  nameInfo,
  type Profile,
  type ProfileName,
  serialInfo,
  type Verdict,
  type VerifyOptions,
  verdictError,
  verifyChain,
  verifyChainTask,
} from "@tinsel/x509";
import { loadCertificates, loadCrls } from "@tinsel/x509/fs";
import type { Case } from "../../case.ts";
import { counted } from "../../checks.ts";
import type { Suite } from "../../suite.ts";
import { keyUsages } from "./helpers/bits.ts";
import { certificatesOf, now } from "./helpers/material.ts";

/** What C sets the flags to when it returns no verdict. */
const NO_VERDICT = -1;

function profileOf(name: string): Profile | ProfileName {
  const lax = { curves: curves().map((it) => it.name), minRsaBits: 1024 };
  const profiles: Record<string, Profile | ProfileName> = {
    "": "default",
    suite_b: "suite-b",
    suiteb: "suite-b",
    all: { ...lax, hashes: hashes().map((it) => it.hashName) },
    compat: { ...lax, hashes: ["SHA1", "RIPEMD160", "SHA224", "SHA256", "SHA384", "SHA512"] },
    sha512: { ...lax, hashes: ["SHA512"] },
    rsa3072: { keyTypes: ["rsa"], curves: [], minRsaBits: 3072 },
  };
  return profiles[name] ?? name;
}

const CALLBACKS: Record<string, VerifyOptions["onCertificate"]> = {
  verify_none: (_certificate, _depth, flags) => flags | MBEDTLS_X509_BADCERT_OTHER,
  verify_all: () => 0,
};

const unlessNull = (text: string): string | undefined => (text === "NULL" ? undefined : text);

/** Checks the status that a verification amounts to, and its flags. */
function expectVerdict(c: Case, status: number, flags: number, verify: () => Verdict): void {
  c.status(status, () => {
    const verdict = verify();
    if (flags !== NO_VERDICT) c.equal(verdict.flags, flags, "The flags");
    if (!verdict.ok) throw verdictError(verdict);
  });
}

/** Is one end of a certificate's validity before the present? It shows in the verdict. */
function isPast(c: Case): boolean {
  const [certificate] = certificatesOf(c, "crt_file");
  const { flags } = verifyChain(certificate, { ca: [], now });
  return c.text("entity") === "valid_to"
    ? (flags & MBEDTLS_X509_BADCERT_EXPIRED) !== 0
    : !(flags & MBEDTLS_X509_BADCERT_FUTURE);
}

export const suite: Suite = {
  functions: {
    x509_verify(c) {
      const roots = certificatesOf(c, "ca_file");
      const options = {
        now,
        crl: loadCrls(c.path("crl_file")),
        name: unlessNull(c.text("cn_name_str")),
        profile: profileOf(c.text("profile_str")),
        onCertificate: CALLBACKS[c.text("verify_callback")],
      };
      for (const ca of [roots, () => roots]) {
        expectVerdict(c, c.int("result"), c.int("flags_result"), () =>
          verifyChain(certificatesOf(c, "crt_file"), { ...options, ca }),
        );
      }
    },
    x509_verify_ca_cb_failure(c) {
      const ca = (): never => {
        throw new Error("The store is down.");
      };
      c.status(c.int("exp_ret"), () => verifyChain(certificatesOf(c, "crt_file"), { ca, now }));
    },
    x509_verify_callback(c) {
      let log = "";
      const verdict = verifyChain(certificatesOf(c, "crt_file"), {
        ca: certificatesOf(c, "ca_file"),
        now,
        name: unlessNull(c.text("name")),
        profile: profileOf("compat"),
        onCertificate({ serialNumber, subject }, depth, flags) {
          const hex = flags.toString(16).padStart(8, "0");
          log += `depth ${depth} - serial ${serialInfo(serialNumber)} - subject ${nameInfo(subject)} - flags 0x${hex}\n`;
        },
      });
      expectVerdict(c, c.int("exp_ret"), NO_VERDICT, () => verdict);
      c.equal(log, c.text("exp_vrfy_out"));
    },
    x509_verify_restart(c) {
      const task = verifyChainTask(certificatesOf(c, "crt_file"), {
        ca: certificatesOf(c, "ca_file"),
        now,
        maxOps: c.int("max_ops"),
      });
      expectVerdict(c, c.int("result"), c.int("flags_result"), () => counted(c, task));
    },
    mbedtls_x509_crt_verify_max(c) {
      const file = `${c.path("chain_dir")}/c${`${c.int("nb_int") + 1}`.padStart(2, "0")}.pem`;
      expectVerdict(c, c.int("ret_chk"), c.int("flags_chk"), () =>
        verifyChain(loadCertificates(file).certificates, { ca: certificatesOf(c, "ca_file"), now }),
      );
    },
    mbedtls_x509_crt_verify_chain(c) {
      const chain = c
        .text("chain_paths")
        .split(" ")
        .map((name) => loadCertificates(c.dataFile(name)).certificates);
      const verify = (): Verdict =>
        verifyChain(chain, {
          ca: certificatesOf(c, "trusted_ca"),
          now,
          profile: profileOf(c.text("profile_name")),
          onCertificate(_, depth) {
            if (c.int("vrfy_fatal_lvls") & (1 << depth)) throw new RangeError(`${-1 - depth}`);
          },
        });
      if (!c.int("vrfy_fatal_lvls"))
        return expectVerdict(c, c.int("result"), c.int("flags_result"), verify);
      let thrown: unknown;
      try {
        verify();
      } catch (error) {
        thrown = error;
      }
      return c.equal(
        thrown instanceof RangeError && thrown.message,
        c.raw("result"),
        "What the callback threw",
      );
    },
    mbedtls_x509_time_is_past: (c) => c.equal(Number(isPast(c)), c.int("result")),
    mbedtls_x509_time_is_future: (c) => c.equal(Number(!isPast(c)), c.int("result")),
    x509_check_key_usage: (c) =>
      c.equal(
        allowsKeyUsage(certificatesOf(c, "crt_file")[0], ...keyUsages(c.int("usage"))),
        c.int("ret") === 0,
      ),
    x509_check_extended_key_usage(c) {
      const oid = new DerReader(derElement(TAG_OID, [c.bytes("oid")])).oid();
      c.equal(allowsPurpose(certificatesOf(c, "crt_file")[0], oid), c.int("ret") === 0);
    },
  },
};
