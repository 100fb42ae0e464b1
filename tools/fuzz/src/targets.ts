import type { Target } from "./target.ts";
import { certificates, chains, crls, pkcs7, requests } from "./targets/certificates.ts";
import { der, pem } from "./targets/encodings.ts";
import { bundles, rootFilters, secureCerts } from "./targets/esp32.ts";
import * as handshakes from "./targets/handshakes.ts";
import { keyStore } from "./targets/key-store.ts";
import { keys, keyTexts } from "./targets/keys.ts";
import { nvs, nvsCsv } from "./targets/nvs.ts";
import { options } from "./targets/options.ts";
import { contexts, sessions } from "./targets/saved.ts";

/** Every target, by its name on the command line. */
export const targets: Readonly<Record<string, Target>> = {
  der,
  pem,
  keys,
  "key-texts": keyTexts,
  certificates,
  chains,
  crls,
  requests,
  pkcs7,
  "tls-client": handshakes.tlsClient,
  "tls-server": handshakes.tlsServer,
  "tls-records": handshakes.tlsRecords,
  "dtls-client": handshakes.dtlsClient,
  "dtls-server": handshakes.dtlsServer,
  "dtls-records": handshakes.dtlsRecords,
  sessions,
  contexts,
  "key-store": keyStore,
  options,
  nvs,
  "nvs-csv": nvsCsv,
  bundles,
  "root-filters": rootFilters,
  "secure-certs": secureCerts,
};
