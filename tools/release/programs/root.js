// @ts-check
import { core, psa, psaStorage, TinselError, x509 } from "tinsel";
import { sha3_256 } from "tinsel/sha3";
import { hostRoots } from "tinsel/x509/fs";

console.log(core.toHex(sha3_256("abc")));
psa.cryptoInit();
console.log(core.toHex(psa.hashCompute(psa.ALG_SHA3_256, new TextEncoder().encode("abc"))));
console.log(x509.hostRoots === hostRoots, typeof psaStorage.fileStorage);
try {
  x509.parseCertificate("no certificate");
} catch (error) {
  console.log(error instanceof TinselError ? "one TinselError" : error);
}
