import type { Command } from "commander";
import { addBundle } from "./esp/bundle.ts";
import { addNvs } from "./esp/nvs.ts";
import { addSecureCert } from "./esp/secure-cert.ts";

/** `tinsel esp`. */
export default function esp(command: Command): void {
  command.description("Make (with -o) and show the files that provision an ESP32.");
  for (const add of [addBundle, addNvs, addSecureCert]) add(command);
}
