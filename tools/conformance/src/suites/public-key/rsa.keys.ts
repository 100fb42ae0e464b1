import { divide, Mpi, maskBelow, maskSame, subtract } from "@tinsel/bignum";
import { defaultRandom, toHex } from "@tinsel/core";
import * as rsa from "@tinsel/rsa";
import type { Case } from "../../case.ts";
import type { Suite, TestFunction } from "../../suite.ts";
import { mpi, number, partsOf, rsaPublic } from "./numbers.ts";

const ALL_PARTS = "N E D P Q DP DQ QP";

/** In a C context, a part that was never set is zero. */
function zeroFilled(c: Case): rsa.SomeRsaParts {
  const zero = new Uint8Array(0);
  return {
    n: zero,
    e: zero,
    d: zero,
    p: zero,
    q: zero,
    dp: zero,
    dq: zero,
    qi: zero,
    ...partsOf(c, ALL_PARTS),
  };
}

const importKey: TestFunction = (c) => {
  const parts = partsOf(c, "N P Q D E");
  const status = c.int("res_complete") || c.int("res_check");
  const key =
    c.int("is_priv") || c.int("res_complete")
      ? c.status(status, () => rsa.createPrivateKey(parts))
      : undefined;
  const publicKey =
    c.int("is_priv") || c.int("res_complete")
      ? key?.publicKey
      : c.status(status, () => rsaPublic(c));
  if (!publicKey) return;
  if (c.name === "mbedtls_rsa_import") c.equal(publicKey.bits, c.int("bitlen"));
  const message = defaultRandom(publicKey.size).fill(0, 0, 1);
  const sealed = publicKey.apply(message);
  if (key) c.equal(key.apply(sealed), message);
  else
    c.equal(
      sealed,
      Mpi.fromBytes(message).modPow(mpi(c, "input_E"), mpi(c, "input_N")).toBytes(publicKey.size),
    );
};

const exportKey: TestFunction = (c) => {
  const parts = partsOf(c, "N P Q D E");
  const { n, e } = rsaPublic(c);
  const exported: rsa.SomeRsaParts = c.int("is_priv")
    ? rsa.createPrivateKey(parts).exportParts()
    : { n, e };
  for (const [name, part] of Object.entries(parts)) c.equal(exported[name as "n"], part, name);
  rsa.checkParts(exported);
};

const rewrite: TestFunction = (c) => {
  const der = c.bytes("input");
  c.equal(
    c.int("is_public")
      ? rsa.writePublicKey(rsa.readPublicKey(der))
      : rsa.writePrivateKey(rsa.readPrivateKey(der)),
    der,
  );
};

export const suite: Suite = {
  functions: {
    mbedtls_rsa_check_pubkey: (c) => c.status(c.int("result"), () => rsaPublic(c)),
    mbedtls_rsa_check_privkey: (c) =>
      c.status(c.int("result"), () => rsa.createPrivateKey(zeroFilled(c))),
    rsa_check_pubpriv(c) {
      const same = (): boolean => {
        const stated = rsa.createPublicKey({
          n: number(c, "input_Npub"),
          e: number(c, "input_Epub"),
        });
        const { publicKey } = rsa.createPrivateKey(zeroFilled(c));
        return !!(maskSame(stated.n, publicKey.n) & maskSame(stated.e, publicKey.e));
      };
      try {
        c.equal(same(), c.int("result") === 0);
      } catch (error) {
        c.equal(c.statusOf(error), c.int("result"));
      }
    },
    mbedtls_rsa_gen_key(c) {
      const key = c.status(c.int("result"), () =>
        rsa.generateKey({ bits: c.int(0), exponent: c.int(1) }),
      );
      if (!key) return;
      const parts = key.exportParts();
      rsa.checkParts(parts, { random: defaultRandom });
      c.equal(key.publicKey.bits, c.int(0));
      c.check(maskBelow(parts.q, parts.p), "p is the greater");
    },
    mbedtls_rsa_validate_params: (c) =>
      c.status(c.int("result"), () =>
        rsa.checkParts(partsOf(c, "N P Q D E"), c.int("prng") ? { random: defaultRandom } : {}),
      ),
    mbedtls_rsa_deduce_primes(c) {
      const d = mpi(c, "input_D")
        .add(2 * c.int("corrupt"))
        .toBytes();
      const parts = c.status(c.int("result"), () => rsa.completeParts({ ...partsOf(c, "N E"), d }));
      const pair = (...primes: Uint8Array[]): string => primes.map(toHex).sort().join();
      if (parts)
        c.equal(pair(parts.p, parts.q), pair(number(c, "output_P"), number(c, "output_Q")));
    },
    mbedtls_rsa_deduce_private_exponent(c) {
      const e = mpi(c, "input_E").sub(c.int("corrupt")).toBytes();
      const parts = c.status(c.int("result"), () => rsa.completeParts({ ...partsOf(c, "P Q"), e }));
      if (!parts) return;
      for (const order of [parts.p, parts.q].map((prime) => subtract(prime, Uint8Array.of(1)))) {
        c.equal(divide(parts.d, order)[1], divide(number(c, "output_D"), order)[1]);
      }
    },
    mbedtls_rsa_import: importKey,
    mbedtls_rsa_import_raw: importKey,
    mbedtls_rsa_export: exportKey,
    mbedtls_rsa_export_raw: exportKey,
    rsa_parse_pkcs1_key: (c) =>
      c.status(c.int(2), () =>
        (c.int("is_public") ? rsa.readPublicKey : rsa.readPrivateKey)(c.bytes("input")),
      ),
    rsa_parse_write_pkcs1_key: rewrite,
    rsa_key_write_incremental: rewrite,
  },
};
