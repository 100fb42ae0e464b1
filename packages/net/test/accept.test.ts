import { needProgram, run } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { echoing, expectEcho, hostname } from "./support.ts";

test("connections that are reset before they are accepted do not pause the listener", async (context) => {
  const codes = [];
  const { listener, dial } = await echoing(context, { onError: ({ code }) => codes.push(code) });
  const options = `{ hostname: "${hostname}", port: ${listener.port}, socket: { data() {} } }`;
  // This blocks our event loop, so all of them are reset while they wait.
  run(needProgram(context, "bun"), [
    "-e",
    `for (let i = 0; i < 20; i++) (await Bun.connect(${options})).terminate()`,
  ]);
  await expectEcho(await dial());
  expect(codes).not.toContain("MBEDTLS_ERR_NET_ACCEPT_FAILED");
});
