import { derElement, derExplicit, derOctetString, derOid, derSequence } from "@tinsel/asn1";
import { toUtf8 } from "@tinsel/core";
import { badInput } from "../errors.ts";
import { type GeneralName, NAME_TAGS } from "../names/general-name.ts";
import { parseIpAddress, parseIpRange } from "../names/ip.ts";
import { HARDWARE_MODULE } from "../registry.ts";
import { quoted } from "../text.ts";
import { type NameInput, toName } from "./name.ts";

/** A typed name, or text whose form shows its type: a host, an address, an e-mail address or a URI. */
export type GeneralNameInput =
  string | GeneralName | { readonly type: "directory"; readonly value: NameInput };

const FORMS = {
  dns: /^(\*\.)?([\w-]{1,63}\.)*(?!\d+$)[\w-]{1,63}$/,
  email: /^[!-?A-~]+@[\w.-]+$/,
  uri: /^[a-z][a-z\d+.-]*:(?!\d+$)[!-~]+$/i,
};

/** A constraint is a domain, perhaps with a leading dot, or one mailbox. */
const SUBTREE = /^([!-?A-~]+@)?[\w.-]*$/;

function typed(text: string, isConstraint: boolean): GeneralName {
  if (isConstraint ? text.includes("/") : parseIpAddress(text)) return { type: "ip", value: text };
  return { type: text.includes(":") ? "uri" : text.includes("@") ? "email" : "dns", value: text };
}

/** Encodes an alternative name, or the base of a name constraint. */
export function encodeGeneralName(input: GeneralNameInput, isConstraint = false): Uint8Array {
  const name = typeof input === "string" ? typed(input, isConstraint) : input;
  switch (name?.type) {
    case "dns":
    case "email":
    case "uri":
      if (!(isConstraint ? SUBTREE : FORMS[name.type]).test(name.value)) {
        const hint = /[^ -~]/.test(name.value) ? " Write international names in punycode." : "";
        badInput(
          `${quoted(name.value)} is no host name, IP address, e-mail address or URI.${hint}`,
        );
      }
      return derElement(NAME_TAGS[name.type], [toUtf8(name.value)]);
    case "ip": {
      const parts = isConstraint ? parseIpRange(name.value) : [parseIpAddress(name.value)];
      if (!parts?.[0])
        badInput(`${quoted(name.value)} is no IP ${isConstraint ? "range" : "address"}.`);
      return derElement(NAME_TAGS.ip, parts);
    }
    case "directory":
      return derElement(NAME_TAGS.directory, [toName(name.value).der]);
    case "registeredId":
      return derOid(name.value, NAME_TAGS.registeredId);
    case "hardwareModule": {
      const value = derSequence(derOid(name.oid), derOctetString(name.value));
      return encodeGeneralName({ type: "other", oid: HARDWARE_MODULE, value });
    }
    case "other":
      return derElement(NAME_TAGS.other, [derOid(name.oid), derExplicit(0, name.value)]);
    case "x400":
    case "ediParty":
      return derElement(NAME_TAGS[name.type], [name.value]);
    default:
      return badInput(
        'An alternative name is a string, or an object such as { type: "dns", value }.',
      );
  }
}
