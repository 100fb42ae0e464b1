import { authority, findPsk, identity, PSK, trusting } from "./pki.ts";

export const VERSIONS = ["1.2", "1.3"];
export const everything = () => ({
  identities: [identity(), identity("rsa")],
  psk: findPsk,
  ecjpake: "J01NME",
});
export const anything = () => ({ ...trusting(), psk: PSK, ecjpake: "J01NME" });
export const only = (name) => ({ ciphersuites: [name] });
export const mutual = (more) => ({
  ...identity(),
  ca: authority().cert,
  clientAuth: "required",
  ...more,
});
