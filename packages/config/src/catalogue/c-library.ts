import type { Options } from "./types.ts";

const HEAP = "The engine's garbage collector owns the memory.";
const STDIO = "Tinsel neither prints nor ends the process, and formats text with template strings.";
const COMPILER = "It steers a C compiler.";
const CLOCK = "The clock is the `now` option of a call, or `setPlatform({ now })`.";
const SEED = "The seed is read and written by the object that you hand to the entropy pool.";

/** The hooks through which C code reaches its library and its compiler. */
export const cLibraryOptions: Options = {
  MBEDTLS_PLATFORM_C: {
    about: "The layer through which C library functions can be replaced.",
    stock: true,
    byDesign: "`setPlatform` is in every build.",
  },
  MBEDTLS_PLATFORM_NO_STD_FUNCTIONS: {
    about: "Gives the replaceable functions no default from the C library.",
    onlyC: "There is no C library.",
  },
  MBEDTLS_PLATFORM_STD_MEM_HDR: {
    about: "The header that declares the replacement allocator.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_NO_STD_FUNCTIONS"],
    onlyC: HEAP,
  },
  MBEDTLS_PLATFORM_MEMORY: {
    about: "Makes the allocator replaceable.",
    needs: ["MBEDTLS_PLATFORM_C"],
    onlyC: HEAP,
  },
  MBEDTLS_PLATFORM_STD_CALLOC: {
    about: "The allocator's initial value.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_MEMORY"],
    onlyC: HEAP,
  },
  MBEDTLS_PLATFORM_STD_FREE: {
    about: "The deallocator's initial value.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_MEMORY"],
    onlyC: HEAP,
  },
  MBEDTLS_PLATFORM_CALLOC_MACRO: {
    about: "Fixes the allocator at compile time.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_C", "MBEDTLS_PLATFORM_MEMORY", "MBEDTLS_PLATFORM_FREE_MACRO"],
    excludes: ["MBEDTLS_PLATFORM_STD_CALLOC"],
    onlyC: HEAP,
  },
  MBEDTLS_PLATFORM_FREE_MACRO: {
    about: "Fixes the deallocator at compile time.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_C", "MBEDTLS_PLATFORM_MEMORY", "MBEDTLS_PLATFORM_CALLOC_MACRO"],
    excludes: ["MBEDTLS_PLATFORM_STD_FREE"],
    onlyC: HEAP,
  },
  MBEDTLS_MEMORY_BUFFER_ALLOC_C: {
    about: "An allocator that works inside one fixed buffer.",
    needs: ["MBEDTLS_PLATFORM_C", "MBEDTLS_PLATFORM_MEMORY"],
    onlyC: HEAP,
  },
  MBEDTLS_MEMORY_DEBUG: {
    about: "Statistics and checks for the fixed-buffer allocator.",
    needs: ["MBEDTLS_MEMORY_BUFFER_ALLOC_C"],
    onlyC: HEAP,
  },
  MBEDTLS_MEMORY_BACKTRACE: {
    about: "Remembers where each block of the fixed buffer was allocated.",
    needs: ["MBEDTLS_MEMORY_BUFFER_ALLOC_C"],
    onlyC: HEAP,
  },
  MBEDTLS_MEMORY_ALIGN_MULTIPLE: {
    about: "The alignment of blocks in the fixed buffer.",
    kind: "number",
    default: 4,
    onlyC: HEAP,
  },
  MBEDTLS_PLATFORM_ZEROIZE_ALT: {
    about: "Your own function to wipe memory.",
    onlyC: "A typed array's `fill` does the wiping, and no compiler removes it.",
  },
  MBEDTLS_PLATFORM_SETUP_TEARDOWN_ALT: {
    about: "Your own start-up and shut-down of the platform.",
    byDesign: "Nothing runs on import: call `setPlatform` and `installDriver` when you are ready.",
  },
  MBEDTLS_PLATFORM_TIME_ALT: {
    about: "Makes the clock replaceable at run time.",
    needs: ["MBEDTLS_PLATFORM_C", "MBEDTLS_HAVE_TIME"],
    byDesign: CLOCK,
  },
  MBEDTLS_PLATFORM_STD_TIME: {
    about: "The clock's initial value.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_TIME_ALT", "MBEDTLS_HAVE_TIME"],
    byDesign: CLOCK,
  },
  MBEDTLS_PLATFORM_TIME_MACRO: {
    about: "Fixes the clock at compile time.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_C", "MBEDTLS_HAVE_TIME"],
    excludes: ["MBEDTLS_PLATFORM_STD_TIME", "MBEDTLS_PLATFORM_TIME_ALT"],
    byDesign: CLOCK,
  },
  MBEDTLS_PLATFORM_TIME_TYPE_MACRO: {
    about: "The C type of a time in seconds.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_C", "MBEDTLS_HAVE_TIME"],
    excludes: ["MBEDTLS_PLATFORM_STD_TIME", "MBEDTLS_PLATFORM_TIME_ALT"],
    onlyC: "A time is a number.",
  },
  MBEDTLS_PLATFORM_MS_TIME_ALT: {
    about: "Your own millisecond clock.",
    needs: ["MBEDTLS_PLATFORM_C", "MBEDTLS_HAVE_TIME"],
    byDesign: CLOCK,
  },
  MBEDTLS_PLATFORM_MS_TIME_TYPE_MACRO: {
    about: "The C type of a time in milliseconds.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_C", "MBEDTLS_HAVE_TIME"],
    onlyC: "A time is a number.",
  },
  MBEDTLS_PRINTF_MS_TIME: {
    about: "The `printf` format of a time in milliseconds.",
    kind: "text",
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_GMTIME_R_ALT: {
    about: "Your own conversion from a time to a date.",
    onlyC: "`Date` is part of the language.",
  },
  MBEDTLS_PLATFORM_NV_SEED_ALT: {
    about: "Makes the stored seed's reader and writer replaceable at run time.",
    needs: ["MBEDTLS_ENTROPY_NV_SEED"],
    byDesign: SEED,
  },
  MBEDTLS_PLATFORM_STD_NV_SEED_READ: {
    about: "The seed reader's initial value.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_NV_SEED_ALT"],
    byDesign: SEED,
  },
  MBEDTLS_PLATFORM_STD_NV_SEED_WRITE: {
    about: "The seed writer's initial value.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_NV_SEED_ALT"],
    byDesign: SEED,
  },
  MBEDTLS_PLATFORM_STD_NV_SEED_FILE: {
    about: "The file that holds the seed.",
    kind: "text",
    byDesign: SEED,
  },
  MBEDTLS_PLATFORM_NV_SEED_READ_MACRO: {
    about: "Fixes the seed reader at compile time.",
    kind: "text",
    excludes: ["MBEDTLS_PLATFORM_STD_NV_SEED_READ", "MBEDTLS_PLATFORM_NV_SEED_ALT"],
    byDesign: SEED,
  },
  MBEDTLS_PLATFORM_NV_SEED_WRITE_MACRO: {
    about: "Fixes the seed writer at compile time.",
    kind: "text",
    excludes: ["MBEDTLS_PLATFORM_STD_NV_SEED_WRITE", "MBEDTLS_PLATFORM_NV_SEED_ALT"],
    byDesign: SEED,
  },
  MBEDTLS_PLATFORM_DEV_RANDOM: {
    about: "The device file that gives the system's entropy.",
    kind: "text",
    byDesign: "Entropy comes from `crypto.getRandomValues`, or from `setPlatform({ random })`.",
  },
  MBEDTLS_PLATFORM_EXIT_ALT: {
    about: "Makes `exit` replaceable at run time.",
    needs: ["MBEDTLS_PLATFORM_C"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_STD_EXIT: {
    about: "The initial value of `exit`.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_EXIT_ALT"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_EXIT_MACRO: {
    about: "Fixes `exit` at compile time.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_C"],
    excludes: ["MBEDTLS_PLATFORM_EXIT_ALT", "MBEDTLS_PLATFORM_STD_EXIT"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_SETBUF_ALT: {
    about: "Makes `setbuf` replaceable at run time.",
    needs: ["MBEDTLS_PLATFORM_C"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_STD_SETBUF: {
    about: "The initial value of `setbuf`.",
    kind: "text",
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_SETBUF_MACRO: {
    about: "Fixes `setbuf` at compile time.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_C"],
    excludes: ["MBEDTLS_PLATFORM_SETBUF_ALT", "MBEDTLS_PLATFORM_STD_SETBUF"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_FPRINTF_ALT: {
    about: "Makes `fprintf` replaceable at run time.",
    needs: ["MBEDTLS_PLATFORM_C"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_STD_FPRINTF: {
    about: "The initial value of `fprintf`.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_FPRINTF_ALT"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_FPRINTF_MACRO: {
    about: "Fixes `fprintf` at compile time.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_C"],
    excludes: ["MBEDTLS_PLATFORM_FPRINTF_ALT", "MBEDTLS_PLATFORM_STD_FPRINTF"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_PRINTF_ALT: {
    about: "Makes `printf` replaceable at run time.",
    needs: ["MBEDTLS_PLATFORM_C"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_STD_PRINTF: {
    about: "The initial value of `printf`.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_PRINTF_ALT"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_PRINTF_MACRO: {
    about: "Fixes `printf` at compile time.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_C"],
    excludes: ["MBEDTLS_PLATFORM_PRINTF_ALT", "MBEDTLS_PLATFORM_STD_PRINTF"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_SNPRINTF_ALT: {
    about: "Makes `snprintf` replaceable at run time.",
    needs: ["MBEDTLS_PLATFORM_C"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_STD_SNPRINTF: {
    about: "The initial value of `snprintf`.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_SNPRINTF_ALT"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_SNPRINTF_MACRO: {
    about: "Fixes `snprintf` at compile time.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_C"],
    excludes: ["MBEDTLS_PLATFORM_SNPRINTF_ALT", "MBEDTLS_PLATFORM_STD_SNPRINTF"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_VSNPRINTF_ALT: {
    about: "Makes `vsnprintf` replaceable at run time.",
    needs: ["MBEDTLS_PLATFORM_C"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_VSNPRINTF_MACRO: {
    about: "Fixes `vsnprintf` at compile time.",
    kind: "text",
    needs: ["MBEDTLS_PLATFORM_C"],
    excludes: ["MBEDTLS_PLATFORM_VSNPRINTF_ALT"],
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_STD_EXIT_SUCCESS: {
    about: "The exit status of a program that succeeds.",
    kind: "number",
    default: 0,
    onlyC: STDIO,
  },
  MBEDTLS_PLATFORM_STD_EXIT_FAILURE: {
    about: "The exit status of a program that fails.",
    kind: "number",
    default: 1,
    onlyC: STDIO,
  },
  MBEDTLS_CHECK_RETURN: {
    about: "The attribute that marks a result as one to be checked.",
    kind: "text",
    onlyC: "A failure is thrown, so it cannot be overlooked.",
  },
  MBEDTLS_CHECK_RETURN_WARNING: {
    about: "Makes the compiler warn about more unchecked results.",
    onlyC: "A failure is thrown, so it cannot be overlooked.",
  },
  MBEDTLS_IGNORE_RETURN: {
    about: "How to discard a result on purpose.",
    kind: "text",
    onlyC: COMPILER,
  },
  MBEDTLS_TEST_HOOKS: {
    about: "Opens internal functions to the C test suites.",
    onlyC: "It serves the C test suites.",
  },
  MBEDTLS_TEST_CONSTANT_FLOW_MEMSAN: {
    about: "Checks for secret-dependent branches with MemorySanitizer.",
    onlyC: "It serves the C test suites.",
  },
  MBEDTLS_TEST_CONSTANT_FLOW_VALGRIND: {
    about: "Checks for secret-dependent branches with Valgrind.",
    onlyC: "It serves the C test suites.",
  },
};
