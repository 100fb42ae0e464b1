// Where an `#include` leads, and what stands in for the headers of Mbed TLS and of the C library.
import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { catalogue } from "@tinsel/config/catalogue";
import type { Include, Includes, Source } from "../c/preprocessor.ts";
import { LineError, type Log } from "../diagnostics.ts";
import { isFile, readSource } from "./file.ts";

/** Mbed TLS's headers that derive and check options. The generator does that work itself. */
const MACHINERY =
  /(^|\/)(check_config|build_info|config_psa|(config_adjust|crypto_adjust)_\w+)\.h$/;
const STOCK = /^(mbedtls\/)?mbedtls_config\.h$|^mbedtls\/config\.h$/;
const STOCK_PSA = /^(psa\/)?crypto_config\.h$/;
const LIBRARY =
  /^(mbedtls|psa|sys)\/|^(std[a-z]+|assert|ctype|errno|float|inttypes|limits|malloc|math|pthread|signal|string|strings|time|unistd)\.h$|^\/dev\/null$/;

/** The limits that are the same on every platform that Mbed TLS supports. */
const LIMITS = {
  CHAR_BIT: "8",
  UINT8_MAX: "255",
  INT16_MAX: "32767",
  UINT16_MAX: "65535",
  INT_MAX: "2147483647",
  INT32_MAX: "2147483647",
  UINT_MAX: "4294967295U",
  UINT32_MAX: "4294967295U",
};

/** The files that the generator carries within it. */
const CARRIED = {
  stock: "<stock mbedtls_config.h>",
  psa: "<stock crypto_config.h>",
  limits: "<limits.h>",
};

function builtIn(file: string, lines: readonly string[]): Source {
  return { file, identity: file, text: `${lines.join("\n")}\n#pragma once\n` };
}

/** Mbed TLS's stock `mbedtls_config.h`, or its stock `psa/crypto_config.h`. */
export function stockHeader(which: "stock" | "psa"): Source {
  const lines = [...catalogue]
    .filter(([, { stock, mechanism }]) => stock && (mechanism !== undefined) === (which === "psa"))
    .map(([name, option]) => `#define ${name} ${option.mechanism ? 1 : (option.default ?? "")}`);
  return builtIn(CARRIED[which], lines);
}

function standIn(name: string): Source | undefined {
  if (STOCK.test(name)) return stockHeader("stock");
  if (STOCK_PSA.test(name)) return stockHeader("psa");
  if (!/^(limits|stdint|inttypes)\.h$/.test(name)) return undefined;
  return builtIn(
    CARRIED.limits,
    Object.entries(LIMITS).map(([limit, value]) => `#define ${limit} ${value}`),
  );
}

/** Looks beside the including file, then in `folders`, then beside the main file. */
export function includeFinder(main: string, folders: readonly string[], log: Log): Includes {
  const home = dirname(main);
  // From include/mbedtls/mbedtls_config.h, "psa/crypto_config.h" is in include/.
  const path = [
    ...folders,
    home,
    ...(basename(resolve(home)) === "mbedtls" ? [join(home, "..")] : []),
  ];

  function find({ name: written, system, next, from }: Include): string | undefined {
    const name = written.replace(/\\/g, "/");
    const places = system || next ? path : [dirname(from.file), ...path];
    const found = (isAbsolute(name) ? [name] : places.map((folder) => join(folder, name))).filter(
      isFile,
    );
    // A vendor's mbedtls_config.h that includes its namesake means the stock one.
    if (!next && !STOCK.test(name)) return found[0];
    const self = found.findLastIndex((file) => realpathSync(file) === from.identity);
    return found[self + 1];
  }

  return {
    has: (include) => find(include) !== undefined || standIn(include.name) !== undefined,
    open(include: Include): Source | undefined {
      const { name, system, at } = include;
      if (MACHINERY.test(name)) return undefined;
      const found = find(include);
      if (found) return readSource(found);
      const source = standIn(name);
      if (source || LIBRARY.test(name)) return source;
      if (!system)
        throw new LineError(
          `Cannot find "${name}". Give its folder with -I, or remove the #include.`,
        );
      log.warn(
        at,
        `<${name}> was not found, and is taken to define nothing. If it does, give its folder with -I.`,
      );
      return undefined;
    },
  };
}
