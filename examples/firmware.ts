// Accepts a firmware image only if it has both a PKCS#7 signature from a certified release key and
// an LMS signature, which a quantum computer cannot forge. They lie beside it as .p7s and .lms.
//   openssl cms -sign -binary -outform der -in image.bin -signer release.crt -inkey release.key -out image.bin.p7s
//   bun examples/firmware.ts image.bin ca.crt lms.pub
import { readFileSync } from "node:fs";
import { parsePublicKey } from "@tinsel/lms";
import { parseSignedData, verdictError, verifyChain, verifySignedData } from "@tinsel/x509";

const [image, roots, lmsKey] = process.argv.slice(2);
const data = readFileSync(image);

const signed = parseSignedData(readFileSync(`${image}.p7s`));
const verdict = verifyChain(signed.certificates, {
  ca: readFileSync(roots),
  purpose: "codeSigning",
});
if (!verdict.ok) throw verdictError(verdict);
const [certificate] = verdict.path;
const { hash } = verifySignedData(signed, { certificate, data });
if (hash.size < 32)
  throw new Error(`The image is signed with ${hash.hashName}, which is too weak.`);

if (!parsePublicKey(readFileSync(lmsKey)).verify(data, readFileSync(`${image}.lms`))) {
  throw new Error("The LMS signature does not match the image.");
}
console.log(`${image} is signed by ${certificate.subject}, and by the LMS key.`);
