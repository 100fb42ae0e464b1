// The slow checks of builds: `npm run check-builds -w tools/config-gen -- FOLDER [COUNT|all]`, where
// FOLDER has Mbed TLS's example headers and verdicts.jsonl.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { toHex } from "@tinsel/core";
import { sha256 } from "@tinsel/md";
import fc from "fast-check";
import { suiteName } from "../../src/check/suites.ts";
import { build } from "../../src/index.ts";
import { budgets } from "./budgets.ts";
import { success } from "./exchange.js";
import { exchangeInQuickJs } from "./quickjs.ts";
import { scenario } from "./scenarios.ts";
import { faultsOf, typeErrors } from "./verify.ts";

const QUICKJS_MEMORY = { "ccm-psk-tls1_2": 1e6, "ccm-psk-dtls1_2": 1e6, "suite-b": 2e6 };

const folder = resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
const count = process.argv[3] ?? "20";
const scratch = mkdtempSync(join(tmpdir(), "tinsel-"));
const known = new Map();
let builds = 0;

async function check(label, input, more = async (_result) => []) {
  const result = await build({ ...input, outDir: join(scratch, `${builds++}`) });
  // Many options leave the code as it was.
  const identity = `${toHex(sha256(readFileSync(result.path)))} ${result.ciphersuites}`;
  if (!known.has(identity)) known.set(identity, await faultsOf(result));
  const faults = [...known.get(identity), ...(await more(result))];
  console.log(
    `${faults.length > 0 ? "FAIL" : "ok  "} ${label} (${result.target}): ${result.bytes} bytes, ${result.ciphersuites.length} suites`,
  );
  for (const fault of faults.slice(0, 5)) console.log(`       ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}

const typeFaults = ({ path }, libraries) =>
  typeErrors(path.replace(/js$/, "d.ts"), libraries).split("\n").filter(Boolean);

async function bareFaults(name, result) {
  const faults =
    result.bytes > (budgets[name] ?? Infinity) ? [`over its budget of ${budgets[name]} bytes`] : [];
  faults.push(...typeFaults(result, "es2020"));
  for (const id of name in QUICKJS_MEMORY ? result.ciphersuites : []) {
    const suite = suiteName(Number.parseInt(id, 16));
    const options = { ...scenario(suite, result), dtls: name.includes("dtls") };
    const { outcome, peak } = await exchangeInQuickJs(
      result.path,
      options,
      QUICKJS_MEMORY[name],
    ).catch((error) => ({ outcome: error }));
    console.log(`     ${suite} in QuickJS: ${peak} bytes of memory`);
    if (outcome !== success(suite)) faults.push(`${suite} in QuickJS: ${outcome}`);
  }
  return faults;
}

try {
  for (const header of readdirSync(folder).filter((name) => name.endsWith(".h"))) {
    const file = join(folder, header);
    await check(header, { file, target: "bare" }, (result) =>
      bareFaults(header.slice(0, -2), result),
    );
    await check(header, { file, target: "bun" }, async (result) =>
      typeFaults(result, "esnext,dom"),
    );
  }
  const valid = readFileSync(join(folder, "verdicts.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter((verdict) => verdict.valid);
  const size = count === "all" ? valid.length : Number(count);
  const seed = Number(process.env.TINSEL_SEED ?? 20261221);
  const [sample] = fc.sample(fc.shuffledSubarray(valid, { minLength: size, maxLength: size }), {
    seed,
    numRuns: 1,
  });
  for (const [i, { base, set, unset }] of sample.entries()) {
    const label = [base, ...set.map((name) => `+${name}`), ...unset.map((name) => `-${name}`)].join(
      " ",
    );
    // The portable engine takes a while over the stock file's 170 suites.
    const target = base !== "stock" || i % 8 === 0 ? "bare" : "bun";
    await check(label, { file: join(folder, `${base}.h`), set, unset, target }).catch((error) => {
      console.log(`FAIL ${label}: ${error.message}`);
      process.exitCode = 1;
    });
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
