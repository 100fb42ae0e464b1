import { mkdtempSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { build } from "@tinsel/config-gen";
import { chips, memoryFlash } from "@tinsel/driver-esp32";
import { createEsp32Model } from "@tinsel/driver-esp32/model";
import { generateKey } from "@tinsel/pk";
import { createCertificate } from "@tinsel/x509";
import { boot } from "./engine.ts";
import { partitions, provision } from "./provision.ts";
import { startServer } from "./server.ts";

const SERVER_NAME = "broker.example";

async function main(sdkconfig: string, folder: string): Promise<boolean> {
  const built = await build({ file: sdkconfig, target: "bare", outDir: folder });
  const chip = chips().find(({ model }) => model === built.options.TINSEL_ESP32_TARGET)?.name;
  if (!chip) throw new Error(`${sdkconfig} needs a line such as CONFIG_IDF_TARGET="esp32s3".`);
  console.log(`Built ${built.bytes} bytes of JavaScript for the ${chip}`);

  using key = generateKey();
  const ca = {
    key,
    certificate: createCertificate({ subject: "CN=Fleet CA", signer: key, ca: true }),
  };
  const { image, signingKey, storageKey } = provision(ca, chip, "unit-0042", SERVER_NAME);
  console.log(`Provisioned an image of ${image.length} bytes`);

  // With a real chip, this is where espefuse.py and esptool.py come in.
  const hal = createEsp32Model(chip);
  hal.burnKey(0, "HMAC_DOWN_DIGITAL_SIGNATURE", signingKey);
  hal.burnKey(1, "HMAC_UP", storageKey);
  const flash = Object.fromEntries(
    Object.entries(partitions).map(([name, [at, size]]) => [
      name,
      memoryFlash(image.subarray(at, at + size)),
    ]),
  );

  using server = await startServer(folder, ca, SERVER_NAME);
  const socket = connect(server.port, "127.0.0.1");
  const write = (bytes: Uint8Array): void => void (socket.writable && socket.write(bytes));
  using firmware = await boot(built.path, { hal, flash, socket: { write } });
  for await (const bytes of socket) {
    firmware.deliver("receive", bytes);
    if (["closed", "failed"].includes(firmware.state())) break;
  }
  firmware.deliver("receiveEnd");
  console.log(`Calls of the HAL: ${JSON.stringify(hal.calls)}`);
  return firmware.state() === "closed";
}

const usual = fileURLToPath(new URL("sdkconfig.defaults", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "tinsel-esp32-"));
try {
  process.exitCode = (await main(process.argv[2] ?? usual, folder)) ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
