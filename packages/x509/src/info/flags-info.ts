/** The lines of `mbedtls_x509_crt_verify_info`, by bit. Programs match on them, so they are the same. */
function sentences(): string[] {
  const unacceptable = (what: string): string[] =>
    ["hash", "PK alg (eg RSA vs ECDSA)", "key (eg bad curve, RSA too short)"].map(
      (part) => `The ${what} is signed with an unacceptable ${part}.`,
    );
  const unsigned = " is not correctly signed by the trusted CA";
  const it = "The certificate";
  return [
    `${it} validity has expired`,
    `${it} has been revoked (is on a CRL)`,
    `${it} Common Name (CN) does not match with the expected CN`,
    it + unsigned,
    `The CRL${unsigned}`,
    "The CRL is expired",
    "Certificate was missing",
    "Certificate verification was skipped",
    "Other reason (can be used by verify callback)",
    `${it} validity starts in the future`,
    "The CRL is from the future",
    ...["keyUsage", "extendedKeyUsage", "nsCertType"].map(
      (name) => `Usage does not match the ${name} extension`,
    ),
    ...unacceptable("certificate"),
    ...unacceptable("CRL"),
  ];
}

/** A verdict's flags as `mbedtls_x509_crt_verify_info` prints them. Its `problems` say more. */
export function flagsInfo(flags: number, prefix = ""): string {
  const all = sentences();
  const lines = all.filter((_, bit) => flags & (1 << bit));
  if (flags >>> all.length) lines.push("Unknown reason (this should not happen)");
  return lines.map((line) => `${prefix}${line}\n`).join("");
}
