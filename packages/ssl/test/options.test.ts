import { ciphersuites, createClient, createServer } from "@tinsel/ssl";
import { thrownBy } from "@tinsel/workspace/testing";
import { describe, expect, test } from "vitest";
import { anything, everything, only } from "./support/options.ts";
import { attempted } from "./support/pair.ts";
import { identity, leaf, PSK, trusting } from "./support/pki.ts";

describe("the defaults", () => {
  const offered = (options) => {
    const server = { ...everything(), ...only("TLS_PSK_WITH_NULL_SHA"), versions: ["1.2"] };
    const [hello] = attempted({ ...options, versions: ["1.2"] }, server).client.sent;
    const ids = new DataView(hello.buffer, hello.byteOffset + 46, (hello[44] << 8) | hello[45]);
    const names = new Map(ciphersuites().map(({ id, name }) => [id, name]));
    return Array.from({ length: ids.byteLength / 2 }, (_, i) => names.get(ids.getUint16(2 * i)));
  };

  test("are forward-secret AEAD suites", () => {
    for (const name of offered(trusting()))
      expect(name).toMatch(/DHE_(RSA|ECDSA)_WITH.*(GCM|CCM|POLY)/);
  });

  test("with a PSK alone are PSK suites alone", () => {
    expect(offered({ psk: PSK })).toContain("TLS_PSK_WITH_AES_128_CCM_8");
    for (const name of offered({ psk: PSK }))
      expect(name).toMatch(/TLS_((EC)?DHE_)?PSK_WITH.*(GCM|CCM|POLY)/);
  });

  test("with `legacy` are all that encrypt", () => {
    const all = ciphersuites().map(({ name }) => name);
    expect(offered({ ...anything(), legacy: true })).toEqual(
      all.filter((name) => /WITH_(?!NULL)/.test(name)),
    );
  });
});

test.each([
  [{ ...only("TLS_NOPE") }, /no suite TLS_NOPE/],
  [{ groups: ["p-1"] }, /no group p-1/],
  [{ versions: ["1.1"] }, /versions are/],
  [{ key: undefined }, /together/],
  [{ clientAuth: "required" }, /needs `ca`/],
  [{ clientAuth: true }, /clientAuth must be/],
  [{ psk: PSK }, /function/],
  [{ versions: "1.3" }, /versions are/],
  [{ ciphersuites: "x" }, /list/],
  [{ groups: [] }, /at least one group/],
  [{ alpn: "h2" }, /alpn/],
  [{ alpn: [""] }, /alpn/],
  [{ pskModes: ["x"] }, /PSK modes/],
  [{ extendedMasterSecret: "require" }, /"required"/],
  [{ recordSizeLimit: 10 }, /64/],
  [{ maxOps: -1 }, /maxOps/],
  [{ earlyData: true, tickets: false }, /needs tickets/],
  [{ srtp: { profiles: [] } }, /DTLS/],
  [{ limits: { idle: 1 } }, /no limit "idle"/],
  [{ limits: { idleRecords: Number.NaN } }, /idleRecords/],
])("a server refuses the options %o at once", (options, words) => {
  expect(thrownBy(() => createServer({ ...identity(), ...options })).message).toMatch(words);
});

test("a key that is not the certificate's is refused at once", () => {
  const options = { cert: leaf().certPem, key: leaf("secp384r1").keyPem };
  expect(thrownBy(() => createServer(options)).code).toBe("MBEDTLS_ERR_SSL_PK_TYPE_MISMATCH");
  expect(thrownBy(() => createClient({})).message).toMatch(/`ca`/);
});
