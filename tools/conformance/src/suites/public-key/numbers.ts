// What the adapters for bignum, RSA and key handling have in common.
import { Mpi } from "@tinsel/bignum";
import { concat, defaultRandom, type Hash, type Random } from "@tinsel/core";
import { hashById } from "@tinsel/md";
import * as rsa from "@tinsel/rsa";
import type { Argument, Case } from "../../case.ts";

/** A signed hexadecimal argument. */
export const mpi = (c: Case, argument: Argument): Mpi => Mpi.parse(c.text(argument), 16);

/** An unsigned hexadecimal argument of any number of digits, as bytes. */
export const number = (c: Case, argument: Argument): Uint8Array => mpi(c, argument).toBytes();

/** The hash that an argument names; `undefined` for `MBEDTLS_MD_NONE`. */
export const hashAt = (c: Case, argument: Argument): Hash | undefined => hashById(c.int(argument));

/** The first of these arguments that names a hash. */
export function firstHash(c: Case, ...candidates: Argument[]): Hash {
  const found = candidates.map((argument) => hashAt(c, argument)).find(Boolean);
  if (!found) throw new Error("The case names no hash.");
  return found;
}

/** Those of the arguments `input_N`, `input_P` and so on that are not empty. */
export function partsOf(c: Case, names: string): rsa.SomeRsaParts {
  const given = names.split(" ").filter((name) => c.text(`input_${name}`));
  return Object.fromEntries(
    given.map((name) => [name === "QP" ? "qi" : name.toLowerCase(), number(c, `input_${name}`)]),
  );
}

export const rsaPublic = (c: Case): rsa.RsaPublicKey =>
  rsa.createPublicKey({ n: number(c, "input_N"), e: number(c, "input_E") });

export const rsaPrivate = (c: Case): rsa.RsaPrivateKey =>
  rsa.createPrivateKey(partsOf(c, "N P Q E"));

/** Gives these bytes, and then random ones. */
export function startingWith(bytes: Uint8Array): Random {
  let rest = bytes;
  return (length) => {
    const taken = rest.subarray(0, length);
    rest = rest.subarray(length);
    return concat(taken, defaultRandom(length - taken.length));
  };
}

/** Verification answers yes or no, where Mbed TLS has a code for each way to say no. */
export function checkVerdict(c: Case, status: Argument, verdict: boolean): void {
  c.equal(verdict, c.int(status) === 0, "The verdict");
}

/** Runs `action`, which must end as the argument `status` says, and on success give `expected`. */
export function checkOutput(
  c: Case,
  status: Argument,
  expected: Argument,
  action: () => Uint8Array,
): void {
  const output = c.status(c.int(status), action);
  if (output) c.equal(output, c.bytes(expected));
}

/** Does the argument hold this status? */
export const expects = (c: Case, status: Argument, name: string): boolean =>
  c.int(status) === c.constant(name);

/** A salt length; `undefined` for `MBEDTLS_RSA_SALT_LEN_ANY`. */
export const saltLengthAt = (c: Case, argument: Argument): number | undefined =>
  c.int(argument) < 0 ? undefined : c.int(argument);
