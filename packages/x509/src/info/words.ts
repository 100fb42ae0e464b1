// The wording of Mbed TLS's info strings, which programs and scripts match on.
import { TAG_IA5_STRING, TAG_PRINTABLE_STRING, TAG_UTF8_STRING } from "@tinsel/asn1";
import { MBEDTLS_X509_RSASSA_PSS_SUPPORT } from "@tinsel/config";
import { fromLatin1, printable } from "@tinsel/core";
import type { SignatureAlgorithm } from "@tinsel/pk";
import type { GeneralName } from "../names/general-name.ts";
import { parseIpAddress } from "../names/ip.ts";
import { type Attribute, escapeBytes, escapeValue, hexValue, type Name } from "../names/name.ts";
import { ANY_POLICY, PURPOSES } from "../registry.ts";
import { colonHex, upperHex } from "../text.ts";

const OID_WORDS: Readonly<Record<string, string | undefined>> = {
  serverAuth: "TLS Web Server Authentication",
  clientAuth: "TLS Web Client Authentication",
  codeSigning: "Code Signing",
  emailProtection: "E-mail Protection",
  timeStamping: "Time Stamping",
  ocspSigning: "OCSP Signing",
  "1.3.6.1.4.1.45605.1": "Wi-SUN Alliance Field Area Network (FAN)",
};

/** What an extended key usage or a policy is called, by name or OID, if it is a known one. */
export function oidInfo(oid: string): string | undefined {
  return oid === ANY_POLICY ? "Any Policy" : OID_WORDS[PURPOSES[oid] ?? oid];
}

/** "keyCertSign" as "Key Cert Sign", and "sslCa" as "SSL CA". */
export const bitWords = (name: string): string =>
  name
    .replace(/^(cRL|ssl|.)|Ca$/g, (it) => it.toUpperCase())
    .replace(/(.)([A-Z][a-z]|CA$)/g, "$1 $2");

function attributeInfo(attribute: Attribute): string {
  const { oid, type, tag, bytes } = attribute;
  const unreadable = oid[0] === "#";
  const isText = [TAG_UTF8_STRING, TAG_PRINTABLE_STRING, TAG_IA5_STRING].includes(tag);
  const value =
    isText && (unreadable || type !== oid)
      ? escapeValue(fromLatin1(bytes)).replace(/[^ -~]/g, (it) =>
          escapeBytes(Uint8Array.of(it.charCodeAt(0))),
        )
      : hexValue(attribute);
  return `${unreadable ? "??" : type}=${value}`;
}

/** A name as `mbedtls_x509_dn_gets` gives it: like `toString`, but all in ASCII. */
export function nameInfo({ rdns }: Name): string {
  return rdns.map((rdn) => rdn.map(attributeInfo).join(" + ")).join(", ");
}

/** A serial number as `mbedtls_x509_serial_gets` gives it. */
export function serialInfo(serial: Uint8Array): string {
  const long = serial.length > 32;
  const shown = serial.subarray(serial.length > 1 && !serial[0] ? 1 : 0, long ? 28 : 32);
  return colonHex(shown) + (long ? ":...." : "");
}

export function algorithmInfo(algorithm: SignatureAlgorithm): string {
  if (algorithm.scheme === "ed25519") return "Ed25519";
  const { hashName } = algorithm.hash;
  if (MBEDTLS_X509_RSASSA_PSS_SUPPORT && algorithm.scheme === "rsa-pss") {
    const salt = algorithm.saltLength?.toString(16).toUpperCase().padStart(2, "0");
    return `RSASSA-PSS (${hashName}, MGF1-${algorithm.mgfHash?.hashName}, 0x${salt})`;
  }
  return algorithm.scheme === "ecdsa"
    ? `ECDSA with ${hashName}`
    : `RSA with ${hashName.replace(/A(?=...)/, "A-")}`;
}

/** The lines for one alternative name. */
export function altNameInfo(name: GeneralName): string[] {
  switch (name.type) {
    case "dns":
    case "email":
    case "uri": {
      const label = { dns: "dNSName", email: "rfc822Name", uri: "uniformResourceIdentifier" };
      return [`${label[name.type]} : ${printable(name.value)}`];
    }
    case "ip": {
      const bytes = parseIpAddress(name.value) as Uint8Array;
      return [
        `iPAddress : ${bytes.length > 4 ? upperHex(bytes).replace(/....(?!$)/g, "$&:") : name.value}`,
      ];
    }
    case "directory":
      return [`directoryName : ${nameInfo(name.value)}`];
    case "hardwareModule":
      return [
        "otherName :",
        "    hardware module name :",
        `        hardware type          : ${name.oid}`,
        `        hardware serial number : ${upperHex(name.value)}`,
      ];
    default:
      return ["<unsupported>"];
  }
}
