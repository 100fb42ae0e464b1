export { installFfi, libcryptoInfo } from "./install.ts";
