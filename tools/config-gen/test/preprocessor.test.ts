import { dirname, join } from "node:path";
import { needProgram, run } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate, parseExpression } from "../src/c/expression.ts";
import { Preprocessor } from "../src/c/preprocessor.ts";
import { tokenize } from "../src/c/tokens.ts";
import { ConfigError, Log } from "../src/diagnostics.ts";
import { readConfig } from "../src/index.ts";
import { messages, read, refusal, writeFiles } from "./helpers.ts";

function preprocess(text) {
  const log = new Log();
  const preprocessor = new Preprocessor(log, { has: () => false, open: () => undefined });
  preprocessor.run({ file: "a.h", identity: "a.h", text });
  log.throwErrors();
  return preprocessor.macros;
}

const texts = (tokens) => tokens.map(({ text }) => text);
const expansion = (definitions, text) => texts(preprocess(definitions).expand(tokenize(text)));
const value = (text) => evaluate(parseExpression(tokenize(text)), () => 0n);

describe("expressions", () => {
  test.for([
    ["(16 * 1024)", 16384n],
    ["4096U + 0x10 + 010 + 0b11 + 1ULL", 4124n],
    ["1 + 2 * 3 << 1", 14n],
    ["-7 / 2", -3n],
    ["-7 % 2", -1n],
    ["-1 < 0", 1n],
    ["-1 < 0U", 0n],
    ["~0U >> 63", 1n],
    ["-8 >> 1U", -4n],
    ["0 && 1 / 0", 0n],
    ["1 || 1 / 0", 1n],
    ["0 ? 1 : 0 ? 2 : 3", 3n],
    ["(1 ? -1 : 0U) > 0", 1n],
    ["'A' + '\\n' + '\\x01' + '\\0'", 76n],
    ["6 & 3 | 8 ^ 1", 11n],
    ["!!UNDEFINED", 0n],
  ])("%s is %s", ([text, expected]) => expect(value(text)).toBe(expected));

  test("random expressions have the value that the C preprocessor gives them", (context) => {
    const cpp = needProgram(context, "cpp");
    const { expression } = fc.letrec((tie) => ({
      expression: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("0", "1", "2", "7", "3U", "255", "0x80000000", "0xffffffffffffffff"),
        fc.tuple(fc.constantFrom("-", "~", "!"), tie("expression")).map(([o, a]) => `${o}(${a})`),
        fc
          .tuple(
            tie("expression"),
            fc.constantFrom(..."+ - * & | ^ < >= == != && ||".split(" ")),
            tie("expression"),
          )
          .map((parts) => parts.join(" ")),
        fc
          .tuple(tie("expression"), fc.constantFrom("/ 3", "% 5U", ">> 2", "<< 3"))
          .map(([a, b]) => `((${a}) ${b})`),
        fc
          .tuple(tie("expression"), tie("expression"), tie("expression"))
          .map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
      ),
    }));
    const checks = fc.sample(expression, 400).map((text) => {
      const result = value(text);
      const same = `(${text}) == 0x${BigInt.asUintN(64, result).toString(16)}U && ((${text}) < 0) == ${+(result < 0n)}`;
      return `#if ${same}\nsame\n#else\n${text}\n#endif\n`;
    });
    const lines = run(cpp, ["-P", "-w"], checks.join("")).toString().trim().split(/\n+/);
    expect(lines).toEqual(Array(400).fill("same"));
  });
});

describe("macros", () => {
  test("rescanning gives the results of C11 6.10.3.5, example 3", () => {
    const definitions = [
      "x 2",
      "f(a) f(x * (a))",
      "g f",
      "z z[0]",
      "h g(~",
      "m(a) a(w)",
      "w 0,1",
      "t(a) a",
      "p() int",
      "q(x) x",
      "r(x,y) x ## y",
      "str(x) # x",
    ]
      .map((line) => `#define ${line}\n`)
      .join("");
    for (const [text, result] of [
      [
        "f(y+1) + f(f(z)) % t(t(g)(0) + t)(1);",
        "f(2 * (y+1)) + f(2 * (f(2 * (z[0])))) % f(2 * (0)) + t(1);",
      ],
      [
        "g(x+(3,4)-w) | h 5) & m (f)^m(m);",
        "f(2 * (2+(3,4)-0,1)) | f(2 * (~ 5)) & f(2 * (0,1))^m(0,1);",
      ],
      ["p() i[q()] = { q(1), r(2,3), r(4,), r(,5), r(,) };", "int i[] = { 1, 23, 4, 5, };"],
      ["str(hello), str()", '"hello", ""'],
    ])
      expect(expansion(definitions, text)).toEqual(texts(tokenize(result)));
  });

  test("a variadic macro takes the rest of its arguments", () => {
    const definitions =
      "#define LIST(first, ...) first, ## __VA_ARGS__\n#define ALL(...) __VA_ARGS__\n";
    expect(expansion(definitions, "LIST(1) LIST(2, 3, 4) ALL(5, 6)").join("")).toBe("12,3,45,6");
  });
});

describe("directives", () => {
  test("conditionals nest, and a skipped group may hold anything", () => {
    const macros = preprocess(`
      #define KB(n) ((n) * 1024)
      #if KB(2) == 2048 && !defined MISSING && defined(KB)
      #  ifdef MISSING
      #    nonsense "
      #    if 1 / 0
      #    endif
      #  elif 1
      #    define A
      #  elif 1 / 0
      #  else
      #    define WRONG
      #  endif
      #else
      #  error no
      #endif
      #undef KB
      typedef int it_is_not_a_directive; // it's C`);
    expect([...macros.keys()]).toEqual(["A"]);
  });

  test("comments and continuations hide and join lines, and keep their numbers", () => {
    const macros = preprocess(
      '/*\n#define NO */ #define A "//" /* one\ntwo */ 1\n// \\\n#define NO\n#def\\\nine B \\ \n 2\n#define C\n',
    );
    const found = [...macros].map(([name, { at, body }]) => [name, at.line, texts(body)]);
    expect(found).toEqual([
      ["A", 2, ['"//"', "1"]],
      ["B", 6, ["2"]],
      ["C", 9, []],
    ]);
  });

  test("every fault is reported, each with its line", async (context) => {
    const { errors } = await refusal(
      read(
        context,
        "#error stop\n#endif\n#defin X\n#if 1 +\n#endif\n#if F(1)\n#else\n#else\n/* open",
      ),
    );
    expect(errors.map(({ line }) => line)).toEqual([1, 2, 3, 4, 6, 8, 9, 6]);
    expect(messages(errors)).toMatch(
      /#error stop.*no #if.*not a C directive.*end of the line.*F is used as a macro.*after the #else.*never ends.*no #endif/s,
    );
  });

  test("any soup of tokens is either read or refused", () => {
    const piece = fc.constantFrom(
      ..."\n#define |\n#if |\n#else|\n#endif|\n#include |A|B|A(|(|)|,|##|#|...|defined|1|/|\"|'|/*|*/|\\| |?|:".split(
        "|",
      ),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 40, size: "max" }), (pieces) => {
        try {
          expect(preprocess(pieces.join("")).size).toBeLessThanOrEqual(pieces.length);
        } catch (error) {
          expect(error).toBeInstanceOf(ConfigError);
        }
      }),
      { numRuns: 1000 },
    );
  });
});

describe("includes", () => {
  test("-I, -D, guards, #pragma once and __has_include work together", async (context) => {
    const file = writeFiles(context, {
      "main.h":
        '#ifndef MAIN_H\n#define MAIN_H\n#include BOARD\n#include "once.h"\n#include "./once.h"\n#endif\n',
      "once.h":
        '#pragma once\n#ifdef SEEN\n#error twice\n#endif\n#define SEEN\n#if __has_include(<board.h>) && !__has_include("no.h")\n#define MBEDTLS_SHA1_C\n#endif\n',
      "boards/board.h": '#include "../main.h"\n#define MBEDTLS_MPI_MAX_SIZE ((size_t) BITS / 8U)\n',
    });
    const { options } = await readConfig({
      file,
      include: [join(dirname(file), "boards")],
      define: ["BOARD=<board.h>", "BITS=2048"],
    });
    expect(options).toEqual({ MBEDTLS_MPI_MAX_SIZE: 256, MBEDTLS_SHA1_C: true });
  });

  test("a vendor's header needs none of Mbed TLS's or the system's", async (context) => {
    const { options, warnings } = await read(context, {
      "mbedtls/mbedtls_config.h": `#include <stdint.h>\n#include "stdio.h"\n#include "mbedtls/mbedtls_config.h"
        #if MBEDTLS_VERSION_NUMBER >= 0x03060000 && UINT32_MAX > 65535\n#undef MBEDTLS_DES_C\n#endif
        #include "mbedtls/check_config.h"\n#include <mbedtls/build_info.h>\n#include <vendor.h>`,
    });
    expect([options.MBEDTLS_RSA_C, options.MBEDTLS_DES_C]).toEqual([true, undefined]);
    expect(warnings).toMatchObject([
      { line: 9, message: expect.stringContaining("<vendor.h> was not found") },
    ]);
  });

  test("a missing header of the user's own is an error", async (context) => {
    expect((await refusal(read(context, '#include "board.h"'))).message).toMatch(
      /a\.h:1: Cannot find "board.h".*-I/,
    );
  });

  test("the user file and PSA's files are read in turn, and --unset outlasts them", async (context) => {
    const files = {
      "main.h":
        '#define MBEDTLS_USER_CONFIG_FILE "user.h"\n#define MBEDTLS_SHA1_C\n#define MBEDTLS_PSA_CRYPTO_C\n#define MBEDTLS_PSA_CRYPTO_EXTERNAL_RNG',
      "user.h":
        '#undef MBEDTLS_SHA1_C\n#define MBEDTLS_MD5_C\n#define MBEDTLS_PSA_CRYPTO_CONFIG\n#define MBEDTLS_PSA_CRYPTO_USER_CONFIG_FILE "more.h"',
      "psa/crypto_config.h": "#define PSA_WANT_ALG_SHA_256 1\n#define PSA_WANT_ALG_SHA_384 1",
      "more.h": "#undef PSA_WANT_ALG_SHA_384",
    };
    const { options } = await read(context, files, { unset: ["MBEDTLS_MD5_C"] });
    expect(Object.keys(options).filter((name) => /SHA|MD5/.test(name))).toEqual([
      "MBEDTLS_SHA256_C",
      "PSA_WANT_ALG_SHA_256",
    ]);
  });
});

describe("files as people save them", () => {
  const text = "/* Größe */\n#define MBEDTLS_SHA256_C\n#define MBEDTLS_PSK_MAX_LEN \\\n  16\n";
  test.for([
    ["a BOM", Buffer.from(`\ufeff${text.slice(12)}`)],
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["Latin-1", Buffer.from(text, "latin1")],
    ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE without a mark", Buffer.from(text, "utf16le").swap16()],
    [
      "no-break spaces and Ctrl-Z",
      Buffer.from(`${text.replaceAll(" ", "\u00a0").replace("\\\n", "")}\x1a`),
    ],
  ])("%s", async ([, bytes], context) => {
    expect((await read(context, bytes)).options).toEqual({
      MBEDTLS_PSK_MAX_LEN: 16,
      MBEDTLS_SHA256_C: true,
    });
  });
});

describe("limits", () => {
  const levels = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
  test.for([
    [
      "an include cycle",
      { "a.h": '#include "b.h"', "b.h": '#include "a.h"' },
      /cycle: .*a\.h -> .*b\.h -> .*a\.h/,
    ],
    [
      "includes that double",
      Object.fromEntries(
        Array.from({ length: 31 }, (_, i) => [
          `${i}.h`,
          i < 30 ? `#include "${i + 1}.h"\n`.repeat(2) : "",
        ]),
      ),
      /over 2000 files/,
    ],
    [
      "a macro that doubles",
      `${levels(40, (i) => `#define A${i} A${i + 1} A${i + 1}`)}\n#define MBEDTLS_PSK_MAX_LEN A0`,
      /a\.h:41: .*without reasonable bound/,
    ],
    [
      "a token that doubles",
      `#define P(x) x##x\n#define D(x) P(x)\n#if ${"D(".repeat(40)}a${")".repeat(40)}\n#endif`,
      /without reasonable bound/,
    ],
    [
      "a long chain of macros",
      `${levels(500, (i) => `#define A${i} A${i + 1}`)}\n#if A0\n#endif`,
      /nested over 100/,
    ],
    ["deep parentheses", `#if ${"(".repeat(1000)}1${")".repeat(1000)}\n#endif`, /nested over 200/],
    ["an oversized file", " ".repeat(2 ** 20 + 1), /too large/],
    ["a file of something else", "-----BEGIN CERTIFICATE-----\n", /defines no option/],
  ])("%s is refused", async ([, files, pattern], context) => {
    expect((await refusal(read(context, files))).message).toMatch(pattern);
  });

  test("control characters do not reach the terminal", async (context) => {
    expect((await refusal(read(context, '#error "\x1b[2J"'))).message).toContain("\\u001b[2J");
  });
});
