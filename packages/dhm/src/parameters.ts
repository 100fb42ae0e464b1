// The `DHParameter` of PKCS#3, as `openssl dhparam` writes it.
import { derInteger, derSequence, parsing, readBlocks, readDer, writePem } from "@tinsel/asn1";
import { fail } from "@tinsel/core";
import type { DhGroup } from "./groups.ts";
import { checkGroup } from "./key-pair.ts";

const LABEL = "DH PARAMETERS";

/**
 * Reads a group from PEM or DER, also from a file that holds other blocks. A suggested length for
 * secrets is passed over, since a short one is safe only with some primes.
 */
export function parseParameters(file: string | Uint8Array): DhGroup {
  const block =
    readBlocks(file).find(({ label }) => label === LABEL || !label) ??
    fail("MBEDTLS_ERR_DHM_INVALID_FORMAT", `The file has no ${LABEL} block.`);
  const group = parsing("MBEDTLS_ERR_DHM_INVALID_FORMAT", "The Diffie-Hellman group", () =>
    readDer(block.decode(), (der) =>
      der.sequence(() => {
        const [p, g] = [der.unsigned(), der.unsigned()];
        if (der.more) der.integer();
        return { p, g };
      }),
    ),
  );
  checkGroup(group);
  return group;
}

/** A group as a PEM file. */
export function writeParameters({ p, g }: DhGroup): string {
  return writePem(LABEL, derSequence(derInteger(p), derInteger(g)));
}
