import type { Options } from "./types.ts";

/** Encodings and certificates. */
export const certificateOptions: Options = {
  MBEDTLS_ASN1_PARSE_C: { about: "Reads DER.", stock: true },
  MBEDTLS_ASN1_WRITE_C: { about: "Writes DER.", stock: true },
  MBEDTLS_OID_C: { about: "The names and meanings of object identifiers.", stock: true },
  MBEDTLS_BASE64_C: { about: "Base64.", stock: true },
  MBEDTLS_PEM_PARSE_C: {
    about: "Reads PEM. Without it, keys and certificates must be DER.",
    stock: true,
    needs: ["MBEDTLS_BASE64_C"],
  },
  MBEDTLS_PEM_WRITE_C: { about: "Writes PEM.", stock: true, needs: ["MBEDTLS_BASE64_C"] },
  MBEDTLS_X509_USE_C: {
    about: "What the readers of certificates, revocation lists and requests have in common.",
    stock: true,
    needs: [
      "MBEDTLS_ASN1_PARSE_C",
      "MBEDTLS_OID_C",
      "MBEDTLS_PK_PARSE_C",
      "MBEDTLS_MD_C || MBEDTLS_USE_PSA_CRYPTO",
    ],
  },
  MBEDTLS_X509_CRT_PARSE_C: {
    about: "Reads certificates and verifies chains.",
    stock: true,
    needs: ["MBEDTLS_X509_USE_C"],
  },
  MBEDTLS_X509_CRL_PARSE_C: {
    about: "Reads revocation lists.",
    stock: true,
    needs: ["MBEDTLS_X509_USE_C"],
  },
  MBEDTLS_X509_CSR_PARSE_C: {
    about: "Reads certificate requests.",
    stock: true,
    needs: ["MBEDTLS_X509_USE_C"],
  },
  MBEDTLS_X509_CREATE_C: {
    about: "What the writers of certificates and requests have in common.",
    stock: true,
    needs: [
      "MBEDTLS_ASN1_WRITE_C",
      "MBEDTLS_OID_C",
      "MBEDTLS_PK_PARSE_C",
      "MBEDTLS_MD_C || MBEDTLS_USE_PSA_CRYPTO",
    ],
  },
  MBEDTLS_X509_CRT_WRITE_C: {
    about: "Writes certificates.",
    stock: true,
    needs: ["MBEDTLS_X509_CREATE_C"],
  },
  MBEDTLS_X509_CSR_WRITE_C: {
    about: "Writes certificate requests.",
    stock: true,
    needs: ["MBEDTLS_X509_CREATE_C"],
  },
  MBEDTLS_X509_RSASSA_PSS_SUPPORT: {
    about: "Certificates, lists and requests that are signed with RSA-PSS.",
    stock: true,
    needs: ["MBEDTLS_RSA_C", "MBEDTLS_PKCS1_V21"],
  },
  MBEDTLS_X509_TRUSTED_CERTIFICATE_CALLBACK: {
    about: "Looks trusted roots up on demand rather than holding them in a list.",
    needs: ["MBEDTLS_X509_CRT_PARSE_C"],
  },
  MBEDTLS_X509_REMOVE_INFO: {
    about: "Leaves out the functions that describe a certificate in text.",
  },
  MBEDTLS_X509_MAX_INTERMEDIATE_CA: {
    about: "The most intermediate certificates in a chain.",
    kind: "number",
    default: 8,
  },
  MBEDTLS_X509_MAX_FILE_PATH_LEN: {
    about: "The longest path of a file in a folder of certificates.",
    kind: "number",
    default: 512,
  },
  MBEDTLS_PKCS7_C: {
    about: "Reads and verifies PKCS#7 signed data.",
    stock: true,
    needs: [
      "MBEDTLS_ASN1_PARSE_C",
      "MBEDTLS_OID_C",
      "MBEDTLS_PK_PARSE_C",
      "MBEDTLS_X509_CRT_PARSE_C",
      "MBEDTLS_X509_CRL_PARSE_C",
      "MBEDTLS_MD_C",
    ],
  },
};
