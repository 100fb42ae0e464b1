import { sha256 } from "@tinsel/md";
import { parsePrivateKey, writePrivateKey } from "@tinsel/pk";
import { thrownBy } from "@tinsel/workspace/testing";
import { parseSignedData, verifySignedData } from "@tinsel/x509";
import { expect, test } from "vitest";
import { DAY, issue, issueCa, workbench } from "./pki.ts";

const data = "firmware";

test.for([
  ["detached", "-noattr"],
  ["with signed attributes", "-nosmimecap"],
  ["attached", "-nodetach"],
  ["by key identifier", "-keyid"],
  ["with RSA-PSS", "-keyopt rsa_padding_mode:pss"],
])("verifies OpenSSL's signature %s", ([title, options], context) => {
  const { save, openssl } = workbench(context);
  const root = issueCa("Root");
  const rsa = title.includes("RSA") && {
    key: parsePrivateKey(openssl("genpkey -algorithm RSA -pkeyopt rsa_keygen_bits:1024")),
  };
  const { certificate, key } = issue("signer", root, { ...rsa });
  save("signer", certificate);
  save("root", root.certificate);
  save("key", writePrivateKey(key));
  const message = parseSignedData(
    openssl(
      `cms -sign -binary -outform PEM -signer @signer -inkey @key -certfile @root ${options}`,
      data,
    ),
  );

  expect(message.certificates).toHaveLength(2);
  expect(verifySignedData(message, { certificate, data })).toBe(message.signers[0]);
  expect(verifySignedData(message, { certificate, digest: sha256(data) })).toBe(message.signers[0]);
  for (const wrong of [
    { data: "malware" },
    { data: "" },
    { digest: sha256("malware") },
    { data, certificate: root.certificate },
  ]) {
    expect(thrownBy(() => verifySignedData(message, { certificate, ...wrong })).code).toMatch(
      /VERIFY_FAIL/,
    );
  }
  const late = { certificate, data, now: () => Date.now() + 999 * DAY };
  expect(thrownBy(() => verifySignedData(message, late)).code).toBe(
    "MBEDTLS_ERR_PKCS7_CERT_DATE_INVALID",
  );

  // Content that someone put into the message is not vouched for by a signature over other data.
  const stuffed = { ...message, content: Buffer.from("malware") };
  for (const given of [{}, { data }, { digest: sha256(data) }]) {
    expect(thrownBy(() => verifySignedData(stuffed, { certificate, ...given })).code).toMatch(
      /VERIFY_FAIL/,
    );
  }
  if (message.content) expect(verifySignedData(message, { certificate })).toBe(message.signers[0]);
  else
    expect(thrownBy(() => verifySignedData(message, { certificate })).code).toBe(
      "MBEDTLS_ERR_PKCS7_BAD_INPUT_DATA",
    );
});

test("reads a bundle with no signers, which verifies nothing", (context) => {
  const { save, openssl } = workbench(context);
  const { certificate } = issue("a");
  save("a", certificate);
  const message = parseSignedData(openssl("crl2pkcs7 -nocrl -certfile @a -outform DER"));
  expect(message.certificates[0].der).toEqual(certificate.der);
  expect(thrownBy(() => verifySignedData(message, { certificate, data })).code).toBe(
    "MBEDTLS_ERR_PKCS7_VERIFY_FAIL",
  );
});
