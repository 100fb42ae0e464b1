import { ffdhe2048 } from "@tinsel/dhm";
import { ciphersuites } from "@tinsel/ssl";
import { schemes } from "../src/certificates/schemes.ts";
import { groups } from "../src/groups/table.ts";
import { meet } from "./exchange.ts";
import { matrix } from "./matrix.ts";

const suitesOf = new Map();

function credentialsFor(suite) {
  const [, exchange = "ECDHE_ECDSA"] = /^TLS_(.*)_WITH/.exec(suite) ?? [];
  if (exchange === "ECJPAKE") return { password: "J01NME" };
  // With no certificate to go by, OpenSSL would pick 1,024 bits, which we refuse.
  if (exchange === "DHE_PSK") return { psk: true, dhGroup: ffdhe2048 };
  const psk = exchange.endsWith("PSK");
  if (exchange === "ECDH_RSA") return { server: ["secp256r1", "rsa"] };
  if (exchange.includes("RSA")) return { psk, server: ["rsa"] };
  return psk ? { psk } : { server: ["secp256r1"] };
}

matrix("Suites", ({ peer, role, protocol, version }, test) => {
  for (const { id, name } of ciphersuites()) {
    if (name.includes("_WITH_") !== (version === "1.2")) continue;
    // Static ECDH, J-PAKE and ARIA with CBC are in neither of the other two.
    if (peer.name !== "mbedtls" && /ECDH_|JPAKE|ARIA.*CBC/.test(name)) continue;
    // gnutls-cli 3.7 crashes after ECDHE-PSK with any server, unless it has offered TLS 1.3 as well.
    const alsoTls13 = peer.name === "gnutls" && role === "server" && name.includes("ECDHE_PSK");
    if (alsoTls13 && (protocol.dtls || name.includes("NULL"))) continue;
    test(name, async (context) => {
      if (!suitesOf.has(peer)) suitesOf.set(peer, peer.suites(context));
      if (!suitesOf.get(peer).includes(id))
        context.skip(`${peer.name} lacks this suite, or may not use it here`);
      const onlyCurves =
        role === "client" &&
        name.startsWith("TLS_DHE") &&
        peer.refusesNamedFields?.(context, protocol);
      const scenario = {
        ...protocol,
        ...credentialsFor(name),
        alsoTls13,
        ours: { ciphersuites: [id], groups: onlyCurves ? ["secp256r1"] : undefined },
      };
      const info = await (await meet(context, peer, role, scenario)).talk();
      context.expect(info).toMatchObject({ ciphersuite: name, version });
    });
  }
});

matrix("Groups", ({ peer, role, protocol, version }, test) => {
  for (const { name, versions, curve, field } of groups()) {
    if (!(curve ?? field) || !versions.includes(version) || !peer.hasGroup(name, version)) continue;
    test(name, async (context) => {
      if (peer.allowsGroup?.(context, name, protocol) === false)
        context.skip(`${peer.name} lacks this group, or may not use it here`);
      const suite = `TLS_${version === "1.3" ? "" : `${field ? "" : "EC"}DHE_RSA_WITH_`}AES_128_GCM_SHA256`;
      const scenario = {
        ...protocol,
        server: ["rsa"],
        ours: { groups: [name], ciphersuites: [suite] },
      };
      context.expect((await (await meet(context, peer, role, scenario)).talk()).group).toBe(name);
    });
  }
});

matrix("Signature schemes", ({ peer, role, protocol, version }, test) => {
  for (const { name, keyType, curve = "secp256r1", tls13 } of schemes()) {
    if ((version === "1.3" && !tls13) || !peer.hasScheme(name, protocol)) continue;
    test(name, async (context) => {
      const certificate = [keyType === "ec" ? curve : keyType];
      // The second scheme is the one that the certificates themselves are signed with.
      const signatureSchemes =
        keyType === "ec" && version === "1.2" ? [name] : [name, "ecdsa_secp256r1_sha256"];
      // In TLS 1.2, Mbed TLS ties a client's signature to the suite's hash.
      const client =
        peer.name === "mbedtls" && version === "1.2" && !name.endsWith("256")
          ? undefined
          : certificate;
      const scenario = { ...protocol, server: certificate, client, ours: { signatureSchemes } };
      const info = await (await meet(context, peer, role, scenario)).talk();
      context
        .expect(info)
        .toMatchObject({ signatureScheme: name, authorized: role === "client" || !!client });
    });
  }
});
