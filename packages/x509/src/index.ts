export { flagsInfo } from "./info/flags-info.ts";
export { certificateInfo, crlInfo, requestInfo } from "./info/info.ts";
export { fingerprint, type Json, toJson } from "./info/json.ts";
export { nameInfo, oidInfo, serialInfo } from "./info/words.ts";
export type { GeneralName } from "./names/general-name.ts";
export { parseIpAddress } from "./names/ip.ts";
export type { Attribute, Name } from "./names/name.ts";
export {
  type Bundle,
  parseBundle,
  parseCertificate,
  parseCertificateDer,
  toCertificates,
} from "./parse/certificate.ts";
export { parseCrl, toCrls } from "./parse/crl.ts";
export type { BundleProblem } from "./parse/files.ts";
export { parseRequest, verifyRequest } from "./parse/request.ts";
export { parseSignedData, type SignedData, type Signer } from "./pkcs7/parse.ts";
export { type SignedDataOptions, verifySignedData } from "./pkcs7/verify.ts";
export type * from "./types.ts";
export {
  type VerifyOptions,
  verifyChain,
  verifyChainAsync,
  verifyChainTask,
} from "./verify/chain.ts";
export * from "./verify/flags.ts";
export { matchesName } from "./verify/host-name.ts";
export type { Profile, ProfileName } from "./verify/profile.ts";
export {
  type FindIssuers,
  type TrustInput,
  type TrustStore,
  toTrustStore,
} from "./verify/trust-store.ts";
export { allowsKeyUsage, allowsPurpose } from "./verify/usage.ts";
export { type Problem, type Verdict, verdictError } from "./verify/verdict.ts";
export {
  type CertificateOptions,
  createCertificate,
  createCertificateAsync,
} from "./write/certificate.ts";
export { type CrlOptions, createCrl, createCrlAsync, type RevocationInput } from "./write/crl.ts";
export type { ExtensionOptions } from "./write/extensions.ts";
export type { Serial } from "./write/fields.ts";
export type { GeneralNameInput } from "./write/general-name.ts";
export { type NameInput, toName } from "./write/name.ts";
export { toPem } from "./write/pem.ts";
export { createRequest, createRequestAsync, type RequestOptions } from "./write/request.ts";
export type { SigningOptions } from "./write/signing.ts";
