// Makes each call into libcrypto fail in turn, and prints what the driver then does wrong. It needs a
// process of its own, to get between the driver and the functions before they are bound.
import { forceEngine, TinselError, toHex } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { cString } from "../src/calls.ts";
import { lazySymbols, library } from "../src/library.ts";
import { workloads } from "./workloads.ts";

const queue = lazySymbols({
  EVP_MD_fetch: [["pointer", "buffer", "pointer"], "pointer"],
  ERR_peek_error: [[], "size"],
})();
/** These can fail with a negative status, which a test for zero would miss. */
const NEGATIVE = /^EVP_PKEY_(sign|derive|fromdata|CTX_set)|_ctrl$|bn2binpad|DigestVerify$/;

/** With this list, its functions always fail and no others do. Nothing may throw then. */
const refused = process.env.REFUSED?.split(",");

const [fallible, called] = [new Set(), new Set()];
let untilFault = 0;
let victim = "";

/** How many more objects libcrypto has made than it has been told to free. */
let objects = 0;

function counted(name, call) {
  const makes = /_new|^d2i_|_fromdata$/.test(name);
  return (...args) => {
    const result = call(...args);
    if (name.endsWith("_free")) objects--;
    else if (result && (makes || (name === "BN_bin2bn" && !args[2]))) objects++;
    return result;
  };
}

function withFaults(name, call, result) {
  if (result === "void") return call;
  fallible.add(name);
  return (...args) => {
    called.add(name);
    if (--untilFault !== 0 && !refused?.includes(name)) return call(...args);
    victim = name;
    queue.EVP_MD_fetch(null, cString("no such hash"), null);
    if (result === "pointer") return null;
    return NEGATIVE.test(name) ? -1 : 0;
  };
}

const { host, clearErrors } = library();
const { open } = host;
host.open = (path, table) =>
  Object.fromEntries(
    Object.entries(open(path, table)).map(([name, call]) => [
      name,
      withFaults(name, counted(name, call), table[name][1]),
    ]),
  );

const problems = [];

function check(label, work, expected, mayThrow) {
  try {
    if (toHex(work()) !== expected) problems.push(`${label()}: a wrong result`);
  } catch (error) {
    if (!(mayThrow && error instanceof TinselError)) problems.push(`${label()}: ${error}`);
  }
  if (Number(queue.ERR_peek_error())) problems.push(`${label()}: an error is left in the queue`);
  clearErrors();
}

installFfi();
let faults = 0;
for (const [name, work] of Object.entries(workloads)) {
  forceEngine("wasm");
  const expected = toHex(work());
  forceEngine("ffi");
  check(() => name, work, expected);
  // The first run has made what is kept for the life of the process. After a refusal, RSA also uses
  // its public key, which has no disposal and is left to the collector.
  objects = 0;
  work();
  if (objects !== 0 && !refused)
    problems.push(`${name}: ${objects} objects are left after disposal`);
  for (let place = 1; !refused; place++, faults++) {
    untilFault = place;
    check(() => `${name}, when ${victim} fails`, work, expected, true);
    if (untilFault > 0) break;
    check(() => `${name}, after ${victim} failed`, work, expected);
  }
  untilFault = 0;
}

const neverCalled = [...fallible].filter((name) => !called.has(name));
console.log(JSON.stringify({ problems, faults, neverCalled }));
