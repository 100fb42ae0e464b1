export { createEsp32Model, type Esp32Model } from "./model/chip.ts";
export type { KeyPurpose } from "./model/efuses.ts";
export { createFlashModel, type FlashModel } from "./model/flash.ts";
