// Scripts by which a rogue peer alters or adds messages.
import { readExtensions, writeExtensions } from "../../src/wire/extensions.ts";
import {
  readClientHello,
  readServerHello,
  writeClientHello,
  writeServerHello,
} from "../../src/wire/hello.ts";
import { Reader } from "../../src/wire/reader.ts";
import { at, editing } from "./rogue.ts";

const reader = (body) => new Reader(body, "message");
export const flipLast = (body) => body.with(-1, body.at(-1) ^ 1);
/** Changes a hello's fields and extensions. The extensions become a list, which may repeat a type. */
function changed(hello, { set = [], add = [], remove, ...fields }) {
  const list = [...new Map([...hello.extensions, ...set])].filter(([type]) => type !== remove);
  return { ...hello, ...fields, extensions: Object.assign([...list, ...add], { size: 1 }) };
}
export const clientHello = (changes, nth) =>
  editing(
    "ClientHello",
    (body) => writeClientHello(changed(readClientHello(reader(body), false), changes)),
    nth,
  );
export const serverHello = (changes, nth) =>
  editing(
    "ServerHello",
    (body) => writeServerHello(changed(readServerHello(reader(body)), changes)),
    nth,
  );
export const addEncrypted = (type, value) =>
  editing("EncryptedExtensions", (body) =>
    writeExtensions([...readExtensions(reader(body)), [type, value]]),
  );
export const endless = (name, record, body) =>
  at(name, (step, { send, transport }) => {
    for (let i = 0; i < 100; i++) {
      transport.flush();
      send({ record, body });
    }
    send(step);
  });
export const zeros = (length) => new Uint8Array(length);
