export { capabilities, conflicts, p256mMechanisms, suiteWords } from "./capabilities.ts";
export { ciphersuiteIds } from "./ciphersuites.ts";
export { type ForeignOption, foreignOptions } from "./foreign.ts";
export { synonyms } from "./mechanisms.ts";
export { catalogue, MBEDTLS_VERSION, sections } from "./sections.ts";
export type { Condition, Mechanism, Option, Options } from "./types.ts";
