import { fail } from "@tinsel/core";

/** Throws where the chip or ESP-IDF would refuse. */
export const refuse = (why: string): never =>
  fail("PSA_ERROR_HARDWARE_FAILURE", `The ESP32 model refuses: ${why}.`);
