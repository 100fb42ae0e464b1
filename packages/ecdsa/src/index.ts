export * from "./sign.ts";
export {
  type FormatOptions,
  type SignatureFormat,
  signatureToDer,
  signatureToRaw,
} from "./signature.ts";
export * from "./verify.ts";
