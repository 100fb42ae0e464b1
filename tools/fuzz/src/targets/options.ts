// A tinsel.config.ts is a program of its user's, and so is not fuzzed.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { catalogue } from "@tinsel/config/catalogue";
import { flagsModule, flagsOf, readConfig, summarize, targets } from "@tinsel/config-gen";
import { mutateText, saved } from "../mutate/text.ts";
import { ensure, type Target } from "../target.ts";

const HEADER = String.raw`/* A device. */
#ifndef DEVICE_H
#define DEVICE_H
#include <limits.h>
#include "part.h"
#define JOIN(a, b) a ## b
#define TEXT(a) #a
#define KB(n, ...) ((n) * 1024 __VA_ARGS__)
#define MBEDTLS_SSL_TLS_C
#define MBEDTLS_SSL_CLI_C // one side
#define MBEDTLS_SSL_PROTO_TLS1_2
#define MBEDTLS_KEY_EXCHANGE_PSK_ENABLED
#if defined(MBEDTLS_AES_C) && (MBEDTLS_VERSION_NUMBER >= 0x03000000 || 'a' % 2 ? 1u << 3 : -1)
#define MBEDTLS_SSL_IN_CONTENT_LEN KB(JOIN(1, 6))
#elif __has_include(TEXT(other.h))
#error Too old
#else
#undef MBEDTLS_SSL_TLS_C
#endif
#define MBEDTLS_SSL_CIPHERSUITES \
  MBEDTLS_TLS_PSK_WITH_AES_128_CCM_8, 0xC0A9
#endif
`;

const PART = `#pragma once\n${["AES", "CCM", "CIPHER", "MD", "SHA256"]
  .map((name) => `#define MBEDTLS_${name}_C\n`)
  .join("")}`;

const SDKCONFIG = `# Espressif IoT Development Framework (ESP-IDF) 5.3.1 Project Configuration
CONFIG_IDF_TARGET="esp32"
CONFIG_MBEDTLS_SSL_PROTO_DTLS=y
CONFIG_MBEDTLS_ASYMMETRIC_CONTENT_LEN=y
CONFIG_MBEDTLS_SSL_IN_CONTENT_LEN=16384
CONFIG_MBEDTLS_SSL_OUT_CONTENT_LEN=4096
CONFIG_MBEDTLS_PSK_MODES=y
# CONFIG_MBEDTLS_SSL_RENEGOTIATION is not set
`;

const WORDS = [
  ...["#if ", "#if 1\n", "#elif ", "#else\n", "#endif\n", "#define ", "#undef ", "#line ", "##"],
  ...['#include "device.h"\n', "#include_next ", '#pragma push_macro("KB")\n', "/*", "*/", "//"],
  ...["defined", "JOIN(", "KB(", "TEXT(", "__VA_ARGS__", "__VA_OPT__(", "...", "\\\n", "sizeof"],
  ...["!", "-", "~", "1?", "/0", "%0", "<<", "<<-1", "0x", "09", "1e9", "0", "9".repeat(20), "'"],
  ...["constructor", "__proto__", "toString", "CONFIG_MBEDTLS_", "=y", "=n"],
];

export const options: Target = (folder) => {
  const names = [...catalogue.keys()];
  writeFileSync(join(folder, "part.h"), PART);
  return async (dice, trial) => {
    const [name, sample] = dice.oneIn(4) ? ["sdkconfig", SDKCONFIG] : ["device.h", HEADER];
    const option = dice.pick(names);
    const lines = [option, `#define ${option}\n`, `#define ${option} ${dice.pick(WORDS)}\n`];
    const file = join(folder, name);
    writeFileSync(file, saved(dice, mutateText(dice, sample, dice.oneIn(3) ? lines : WORDS)));
    const config = await trial.parseAsync(() => readConfig({ file }));
    if (!config) return;
    summarize(config);
    const module = flagsModule(flagsOf(config, dice.pick(targets)));
    const isValue = /^(export const \w+ = (true|false|undefined|-?\d+|\[[\d,]*\]);)?$/;
    ensure(
      module.split("\n").every((line) => isValue.test(line)),
      "no text of an option file becomes code",
    );
  };
};
