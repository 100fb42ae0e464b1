import { fail, isBytes, messageOf, TinselError, wipe } from "@tinsel/core";

/** The name of the driver, and the `engine` of whatever runs on a peripheral. */
export const ENGINE = "esp32";

/** Calls the HAL for `length` bytes, and then wipes `secrets`. Any other answer is a failure. */
export function call(
  length: number,
  action: () => Uint8Array,
  ...secrets: readonly Uint8Array[]
): Uint8Array {
  try {
    const answer = action();
    if (isBytes(answer) && answer.length === length) return answer;
    throw new Error(`the HAL did not give ${length} bytes.`);
  } catch (error) {
    if (error instanceof TinselError) throw error;
    return fail("PSA_ERROR_HARDWARE_FAILURE", `A peripheral failed: ${messageOf(error)}`, error);
  } finally {
    wipe(...secrets);
  }
}
