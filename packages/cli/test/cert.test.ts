import { execFile } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { promisify } from "node:util";
import { listen } from "@tinsel/net";
import { writePrivateKey } from "@tinsel/pk";
import { createCrl, createRequest, parseCertificate, toPem } from "@tinsel/x509";
import { expect, test } from "vitest";
import { expired, issue, issueCa, workbench } from "../../x509/test/pki.ts";
import { tinsel, tinselCommand } from "./tinsel.ts";

function setUp(context) {
  const bench = workbench(context);
  const cert = (line, input?) =>
    tinsel(["cert", ...line.split(" ")], { cwd: bench.path(""), input });
  return { ...bench, cert };
}

test("makes a CA, a server and a device that OpenSSL accepts, and overwrites nothing", (context) => {
  const { cert, openssl, path } = setUp(context);
  for (const line of [
    "Example --is-ca -o ca",
    "localhost 127.0.0.1 --ca ca.crt --server -o server",
    "device-1 --ca ca.crt --client",
  ]) {
    expect(cert(`new ${line}`)).toMatchObject({ status: 0, stderr: "" });
  }
  expect(
    `${openssl("verify -x509_strict -trusted @ca.crt -purpose sslserver -verify_ip 127.0.0.1 @server.crt")}`,
  ).toMatch(/OK/);
  expect(
    `${openssl("verify -x509_strict -trusted @ca.crt -purpose sslclient @device-1.crt")}`,
  ).toMatch(/OK/);
  expect(statSync(path("ca.key")).mode & 0o777).toBe(0o600);
  expect(cert("new a --ca ca.crt -o ca --force")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is an input"),
  });
  expect(readdirSync(path(""))).toHaveLength(6);
});

test("signs a request's names, but not its wish to be a CA", (context) => {
  const { cert, save, path } = setUp(context);
  const ca = issueCa("CA");
  const authority = toPem(ca.certificate) + writePrivateKey(ca.key);
  save("ca.pem", authority);
  const { der } = createRequest({
    subject: "CN=../a",
    signer: issue("a").key,
    ca: true,
    altNames: ["a.test"],
  });
  save("a.csr", der);
  expect(cert("sign a.csr --ca -", authority)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("not granted"),
  });
  expect(parseCertificate(readFileSync(path("a.crt")))).toMatchObject({
    ca: false,
    altNames: [{ value: "a.test" }],
  });
  const forged = Buffer.from(
    Buffer.from(der).toString("latin1").replace("a.test", "b.test"),
    "latin1",
  );
  expect(cert("sign - --ca ca.pem", forged)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("not signed by its own key"),
  });
});

test("says which certificate fails and why", (context) => {
  const { cert, save } = setUp(context);
  const root = issueCa("Root");
  const sub = issueCa("Sub", root, expired());
  save("root", root.certificate);
  save("chain", [issue("a.test", sub).certificate, sub.certificate]);
  const { status, stdout } = cert("verify chain --ca root --name a.test");
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^ok +CN=Root\nFAIL +└─ CN=Sub\nok +└─ CN=a.test\n\nThe certificate "CN=Sub" expired on .*\n$/,
  );
});

test("shows a mixed file, draws its chain, and lets no name forge a line", (context) => {
  const { cert } = setUp(context);
  const root = issueCa("Root");
  const leaf = issue("a\n\x1b[2J", root);
  const crl = createCrl({ issuer: root.certificate, signer: root.key });
  const { status, stdout } = cert("show -", toPem([leaf.certificate, crl, root.certificate]));
  expect(status).toBe(0);
  expect(stdout).toContain("CRL of CN=Root");
  expect(stdout).toContain("CN=Root\n└─ CN=a\\0A\\1B[2J\n");
});

test("shows the chain of a server that it does not trust", async (context) => {
  const { certificate, key } = issue("localhost", issueCa("Root"), { altNames: ["127.0.0.1"] });
  const listener = await listen({ hostname: "127.0.0.1", cert: certificate, key, onError() {} });
  context.onTestFinished(() => listener.close());
  const [program, ...first] = tinselCommand();
  const { stdout } = await promisify(execFile)(
    program,
    [...first, "cert", "show", `127.0.0.1:${listener.port}`, "--json"],
    { timeout: 30_000 },
  );
  expect(JSON.parse(stdout)).toMatchObject({
    certificates: [{ subject: "CN=localhost" }],
    verdict: { ok: false, flags: 8 },
  });
});
