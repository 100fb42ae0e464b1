import { join } from "node:path";
import { thrownBy } from "@tinsel/workspace/testing";
import { createCrl, toPem } from "@tinsel/x509";
import { expect, test } from "vitest";
import { background, hostname, identity, listening } from "../../net/test/support.ts";
import { issue, issueCa } from "../../x509/test/pki.ts";
import { sharedOptions } from "../src/commands/sockets/options.ts";
import { readPsks } from "../src/commands/sockets/psks.ts";
import { folderWith, tinselCommand } from "./tinsel.ts";

test("a file of keys may be UTF-16 with CRLF, and a bad line is named without its key", (context) => {
  const folder = folderWith(context, {
    good: Buffer.from("\ufeff# devices\r\nurn:dev:1:0A0b \r\n\r\nsensör:ff\r\n", "utf16le"),
    bad: "a:00\nb:5ecre7\n",
  });
  expect([...readPsks({ pskFile: join(folder, "good") })]).toEqual([
    ["urn:dev:1", Uint8Array.of(10, 11)],
    ["sensör", Uint8Array.of(255)],
  ]);
  const { message } = thrownBy(() => readPsks({ pskFile: join(folder, "bad") }));
  expect(message).toMatch(/bad:2: /);
  expect(message).not.toMatch(/5ecre7/);
});

test("a certificate with no key, and a key log that cannot be written, are named at once", (context) => {
  const folder = folderWith(context, { "a.crt": identity.cert });
  expect(thrownBy(() => sharedOptions({ cert: join(folder, "a.crt") })).message).toMatch(
    /a\.crt holds no key, and there is no \S+a\.key\. Add --key FILE/,
  );
  expect(thrownBy(() => sharedOptions({ keyLog: join(folder, "no/log") })).message).toMatch(
    /^Cannot write \S+log: there is no such/,
  );
});

test("every --crl counts, and a certificate and its key may share stdin", async (context) => {
  const [issuer, other] = [issueCa("CA"), issueCa("Other")];
  const { certificate, key } = issue(hostname, issuer, { altNames: [hostname] });
  const crlOf = (by, revoked) => createCrl({ issuer: by.certificate, signer: by.key, revoked });
  const cwd = folderWith(context, {
    ca: toPem(issuer.certificate),
    first: toPem(crlOf(issuer, [{ serialNumber: certificate.serialNumber }])),
    last: toPem(crlOf(other, [])),
  });
  const { listener } = await listening(context, { cert: certificate, key });
  const flags = "--cert - --ca ca --crl first --crl last".split(" ");
  const command = [...tinselCommand(), "connect", `${hostname}:${listener.port}`, ...flags];
  const client = background(context, command, { cwd });
  client.child.stdin.end(identity.cert + identity.key);
  expect([await client.status, client.output]).toEqual([1, expect.stringContaining("revoked")]);
});
