import {
  DerReader,
  derOid,
  hasNoParameters,
  readDer,
  TAG_BIT_STRING,
  TAG_BOOLEAN,
  TAG_ENUMERATED,
  TAG_INTEGER,
  TAG_SEQUENCE,
} from "@tinsel/asn1";
import { concat, toHex } from "@tinsel/core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";

const UNPREDICTABLE_RESULT = 0x5552;
const RET_TRAVERSE_STOP = 1;
const OUT_OF_DATA = "MBEDTLS_ERR_ASN1_OUT_OF_DATA";
const INVALID_LENGTH = "MBEDTLS_ERR_ASN1_INVALID_LENGTH";

/** Reads one element by the method for its type. */
function readAny(der: DerReader): void {
  const tag = der.peek();
  if (tag === TAG_BOOLEAN) der.boolean();
  else if (tag === TAG_INTEGER) der.unsigned();
  else if (tag === TAG_SEQUENCE) der.sequenceOf(readAny);
  else if (tag !== TAG_BIT_STRING) der.skip();
  else {
    // The C function for bit strings also demands the end of the input.
    der.bitString();
    der.end();
  }
}

const toBigInt = (bytes: Uint8Array): bigint => BigInt(`0x0${toHex(bytes)}`);
const numbersOf = (list: string): string => (list ? list.split(",").map(Number).join() : "");

function expectedValue(c: Case): bigint {
  const hex = c.text("expected_hex");
  return hex[0] === "-" ? -BigInt(`0x${hex.slice(1)}`) : BigInt(`0x0${hex}`);
}

function checkSmall(c: Case, tag: number): void {
  const value = expectedValue(c);
  const status = c.int("expected_result") || (value < 0 || value > 0x7fffffff ? INVALID_LENGTH : 0);
  const read = c.status(status, () => readDer(c.bytes("input"), (der) => der.integer(tag)));
  if (read !== undefined) c.equal(BigInt(read), value);
}

function traverse(c: Case): void {
  const input = c.bytes("input");
  const expected = numbersOf(c.text("description"));
  const fits = (tag: number, kind: string): boolean =>
    (tag & c.int(`tag_${kind}_mask`)) === c.int(`tag_${kind}_val`);
  const seen: number[] = [];
  const stop = new Error("The visitor has seen enough.");
  const visit = (der: DerReader): void => {
    const { tag, contents } = der.element(
      fits(der.peek() ?? 0, "must") ? undefined : c.int("tag_must_val"),
    );
    if (!fits(tag, "may")) return;
    if (seen.join() === expected) throw stop;
    seen.push(contents.byteOffset - input.byteOffset, tag, contents.length);
  };
  const wanted = c.int("expected_result");
  try {
    c.status(wanted === RET_TRAVERSE_STOP ? 0 : wanted, () =>
      readDer(input, (der) => der.sequenceOf(visit)),
    );
    c.check(wanted !== RET_TRAVERSE_STOP, "The visitor stopped the walk");
  } catch (error) {
    if (error !== stop || wanted !== RET_TRAVERSE_STOP) throw error;
  }
  c.equal(seen.join(), expected);
}

export const suite: Suite = {
  constants: { UNPREDICTABLE_RESULT, RET_TRAVERSE_STOP },
  functions: {
    parse_prefixes(c) {
      const input = c.bytes("input");
      const parse = (bytes: Uint8Array) => () => readAny(new DerReader(bytes));
      for (let size = 1; size < input.length; size++)
        c.status(OUT_OF_DATA, parse(input.subarray(0, size)));
      c.status(c.int("full_result"), parse(input));
      const overfull = c.int("overfull_result");
      if (overfull !== UNPREDICTABLE_RESULT) c.status(overfull, parse(concat(input, [0])));
    },
    get_len(c) {
      const length = c.int("actual_length_arg");
      const element = concat([4], c.bytes("input"), new Uint8Array(length));
      c.equal(readDer(element, (der) => der.octetString()).length, length);
      for (const size of [1, 2, 3, 4, 5, element.length - 1].filter((it) => it < element.length)) {
        c.status(OUT_OF_DATA, () => new DerReader(element.subarray(0, size)).octetString());
      }
    },
    get_boolean(c) {
      const value = c.status(c.int("expected_result"), () =>
        readDer(c.bytes("input"), (der) => der.boolean()),
      );
      if (value !== undefined) c.equal(Number(value), c.int("expected_value"));
    },
    empty_integer(c) {
      c.status(INVALID_LENGTH, () => new DerReader(c.bytes("input")).integer());
      c.equal(toBigInt(new DerReader(c.bytes("input")).unsigned()), 0n);
    },
    get_integer(c) {
      checkSmall(c, TAG_INTEGER);
      const input = c.bytes("input");
      const bytes = c.status(c.int("expected_result"), () =>
        readDer(input, (der) => der.unsigned()),
      );
      if (!bytes) return;
      const bits = 8 * new DerReader(input).contents().length;
      c.equal(toBigInt(bytes), BigInt.asUintN(bits, expectedValue(c)));
    },
    get_enum: (c) => checkSmall(c, TAG_ENUMERATED),
    get_bitstring(c) {
      const input = c.bytes("input");
      const bits = c.status(c.int("expected_result"), () =>
        readDer(input, (der) => der.bitString()),
      );
      if (bits)
        c.equal(
          `${bits.bytes.length} ${bits.unused}`,
          `${c.int("expected_length")} ${c.int("expected_unused_bits")}`,
        );
      const bytes = c.status(c.int("expected_result_null"), () =>
        new DerReader(input).bitStringBytes(),
      );
      if (bytes) c.equal(bytes.length, c.int("expected_length"));
    },
    get_sequence_of(c) {
      const input = c.bytes("input");
      const items = c.status(c.int("expected_result"), () =>
        readDer(input, (der) => der.sequenceOf(() => der.contents(c.int("tag")))),
      );
      const places = items?.flatMap((item) => [item.byteOffset - input.byteOffset, item.length]);
      if (places) c.equal(places.join(), numbersOf(c.text("description")));
    },
    traverse_sequence_of: traverse,
    get_alg(c) {
      const input = c.bytes("input");
      const read = c.status(c.int("expected_result"), () =>
        new DerReader(input).captured((der) => der.algorithm()),
      );
      if (!read) return;
      const [algorithm, der] = read;
      const part = (name: string): Uint8Array =>
        input.subarray(c.int(`${name}_offset`)).subarray(0, c.int(`${name}_length`));
      c.equal(derOid(algorithm.oid).subarray(2), part("oid"));
      c.equal(algorithm.parameters?.tag ?? 0, c.int("params_tag"));
      if (algorithm.parameters) c.equal(algorithm.parameters.contents, part("params"));
      c.equal(hasNoParameters(algorithm), c.int("params_length") === 0);
      c.equal(der.length, c.int("total_length"));
    },
  },
  skip: [
    {
      reason: "searches or frees a linked list",
      functions: [
        "find_named_data",
        "free_named_data_null",
        "free_named_data",
        "free_named_data_list",
      ],
    },
    { reason: "exceeds the allocator's limit on limbs", functions: ["get_mpi_too_large"] },
  ],
};
