// The bits of a verdict, with Mbed TLS's names and values.

/** The certificate has expired. */
export const MBEDTLS_X509_BADCERT_EXPIRED = 0x1;
/** The certificate is on a CRL. */
export const MBEDTLS_X509_BADCERT_REVOKED = 0x2;
/** The certificate is not for the expected name. */
export const MBEDTLS_X509_BADCERT_CN_MISMATCH = 0x4;
/** No sound path leads from the certificate to a trusted one. */
export const MBEDTLS_X509_BADCERT_NOT_TRUSTED = 0x8;
/** A CRL is not properly signed by the CA that it names. */
export const MBEDTLS_X509_BADCRL_NOT_TRUSTED = 0x10;
/** A CRL is past its next update. */
export const MBEDTLS_X509_BADCRL_EXPIRED = 0x20;
/** There is no certificate. */
export const MBEDTLS_X509_BADCERT_MISSING = 0x40;
/** Verification was skipped. */
export const MBEDTLS_X509_BADCERT_SKIP_VERIFY = 0x80;
/** For `onCertificate` to set. */
export const MBEDTLS_X509_BADCERT_OTHER = 0x100;
/** The certificate is not valid yet. */
export const MBEDTLS_X509_BADCERT_FUTURE = 0x200;
/** A CRL is not valid yet. */
export const MBEDTLS_X509_BADCRL_FUTURE = 0x400;
/** The key usage does not allow this use. */
export const MBEDTLS_X509_BADCERT_KEY_USAGE = 0x800;
/** The extended key usage does not allow this purpose. */
export const MBEDTLS_X509_BADCERT_EXT_KEY_USAGE = 0x1000;
/** The Netscape type does not allow this use. For `onCertificate` to set. */
export const MBEDTLS_X509_BADCERT_NS_CERT_TYPE = 0x2000;
/** The profile does not allow the signature's hash. */
export const MBEDTLS_X509_BADCERT_BAD_MD = 0x4000;
/** The profile does not allow the type of the key or of the signature. */
export const MBEDTLS_X509_BADCERT_BAD_PK = 0x8000;
/** The profile does not allow a key's size or curve. */
export const MBEDTLS_X509_BADCERT_BAD_KEY = 0x10000;
/** The profile does not allow the hash of a CRL's signature. */
export const MBEDTLS_X509_BADCRL_BAD_MD = 0x20000;
/** The profile does not allow the type of a CRL's signature. */
export const MBEDTLS_X509_BADCRL_BAD_PK = 0x40000;
/** Never set, as in Mbed TLS: a CA's weak key gives `MBEDTLS_X509_BADCERT_BAD_KEY`. */
export const MBEDTLS_X509_BADCRL_BAD_KEY = 0x80000;
