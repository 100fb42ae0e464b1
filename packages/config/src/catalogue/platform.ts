import type { Options } from "./types.ts";

const THREADS = "A JavaScript thread shares no objects with another, so nothing needs a lock.";
const READER = "The generator acts on it while it reads the option file.";

/** The option file itself, the engines and the host. */
export const platformOptions: Options = {
  MBEDTLS_CONFIG_VERSION: {
    about: "The Mbed TLS version that the file was written for.",
    kind: "text",
    byDesign: READER,
  },
  MBEDTLS_CONFIG_FILE: {
    about: "Names the main option file.",
    kind: "text",
    byDesign: "The file given to the command takes its place.",
  },
  MBEDTLS_USER_CONFIG_FILE: {
    about: "Names a file that is read after the main one, to amend it.",
    kind: "text",
    byDesign: READER,
  },
  MBEDTLS_DEPRECATED_WARNING: { about: "Warns about deprecated options.", byDesign: READER },
  MBEDTLS_DEPRECATED_REMOVED: { about: "Refuses deprecated options.", byDesign: READER },
  MBEDTLS_HAVE_ASM: {
    about: "Allows tuned low-level code, which here is the WebAssembly kernels.",
    stock: true,
    byDesign: "It is the default of TINSEL_WASM.",
  },
  MBEDTLS_AESNI_C: {
    about: "Uses the AES instructions of x86 processors, which Tinsel reaches through libcrypto.",
    stock: true,
    byDesign: "It turns TINSEL_FFI on by default.",
  },
  MBEDTLS_AESCE_C: {
    about: "Uses the AES instructions of Armv8 processors, which Tinsel reaches through libcrypto.",
    stock: true,
    byDesign: "It turns TINSEL_FFI on by default.",
  },
  TINSEL_WASM: {
    about: "Includes (1) or leaves out (0) the WebAssembly kernels.",
    kind: "toggle",
    default: "MBEDTLS_HAVE_ASM",
  },
  TINSEL_FFI: {
    about: "Includes (1) or leaves out (0) the driver for the system's libcrypto.",
    kind: "toggle",
    default: "MBEDTLS_AESNI_C || MBEDTLS_AESCE_C",
  },
  MBEDTLS_PADLOCK_C: {
    about: "Uses the AES unit of VIA processors.",
    stock: true,
    onlyC: "It is x86 assembly for processors that no JavaScript runtime supports.",
  },
  MBEDTLS_HAVE_SSE2: {
    about: "Lets 32-bit x86 multiplication use SSE2.",
    onlyC: "It selects x86 assembly.",
  },
  MBEDTLS_NO_UDBL_DIVISION: {
    about: "Avoids double-width division.",
    byDesign: "No arithmetic on secrets divides.",
  },
  MBEDTLS_NO_64BIT_MULTIPLICATION: {
    about: "Avoids 64-bit products where a processor makes them slowly or in varying time.",
    onlyC: "The JavaScript engine chooses the instructions.",
  },
  MBEDTLS_HAVE_TIME: {
    about: "The host has a clock, for the ages of sessions, tickets and cookies.",
    stock: true,
    byDesign:
      "`Date` is part of the language, so there is always a clock, and what has a lifetime always expires.",
  },
  MBEDTLS_HAVE_TIME_DATE: {
    about: "The clock knows the date, so that certificates can expire.",
    stock: true,
    needs: ["MBEDTLS_HAVE_TIME"],
  },
  MBEDTLS_FS_IO: {
    about: "Functions that read and write files. The `browser` and `bare` targets have none.",
    stock: true,
  },
  MBEDTLS_NET_C: {
    about: "TCP and UDP sockets: the `net` namespace. The `browser` and `bare` targets have none.",
    stock: true,
  },
  MBEDTLS_TIMING_C: {
    about: "Timers, for DTLS retransmission.",
    stock: true,
    byDesign: "A connection reports its next deadline, and `net` or your own code sets the timer.",
  },
  MBEDTLS_TIMING_ALT: {
    about: "Your own timers in place of the built-in ones.",
    byDesign: "A connection reports its next deadline, and any timer can serve it.",
  },
  MBEDTLS_SELF_TEST: {
    about: "A `selfTest()` with known answers in each namespace that has algorithms.",
    stock: true,
  },
  MBEDTLS_VERSION_C: {
    about: "The `version` namespace, with Tinsel's version and that of Mbed TLS which it follows.",
    stock: true,
    byDesign: "The generator writes the namespace.",
  },
  MBEDTLS_VERSION_FEATURES: {
    about: "`version.features` and `version.hasFeature(name)`: the options of the build.",
    stock: true,
    needs: ["MBEDTLS_VERSION_C"],
    byDesign: "The generator writes the list.",
  },
  MBEDTLS_ERROR_C: {
    about: "Text in errors. Without it, most errors of a `bare` build have only their code.",
    stock: true,
    byDesign: "The generator leaves the text out.",
  },
  MBEDTLS_ERROR_STRERROR_DUMMY: {
    about: "A stand-in for the error text function when that module is off.",
    stock: true,
    byDesign: "Every `TinselError` has a message.",
  },
  MBEDTLS_THREADING_C: {
    about: "Locks around state that threads share.",
    needs: ["MBEDTLS_THREADING_PTHREAD || MBEDTLS_THREADING_ALT"],
    byDesign: THREADS,
  },
  MBEDTLS_THREADING_PTHREAD: {
    about: "Takes the locks from POSIX threads.",
    needs: ["MBEDTLS_THREADING_C"],
    excludes: ["MBEDTLS_THREADING_ALT"],
    byDesign: THREADS,
  },
  MBEDTLS_THREADING_ALT: {
    about: "Takes the locks from the application.",
    needs: ["MBEDTLS_THREADING_C"],
    byDesign: THREADS,
  },
};
