import { once } from "node:events";
import { toDuplex } from "@tinsel/net";
import { expect, test, vi } from "vitest";
import { findPsk, listening, psk } from "./support.ts";

test("a Duplex times out again after activity, and its timer holds no process", async (context) => {
  const { dial } = await listening(context);
  const socket = toDuplex(await dial());
  context.onTestFinished(() => socket.destroy());
  const spy = vi.spyOn(globalThis, "setTimeout");
  socket.setTimeout(60_000).setTimeout(0);
  const timers = spy.mock.results.map(({ value }) => value);
  spy.mockRestore();
  expect(timers.map((timer) => timer.hasRef())).toEqual([false]);

  await once(socket.setTimeout(20), "timeout");
  socket.write("more");
  await once(socket, "timeout");
});

test("a DTLS connection that is closed as it opens does not wait out idleTimeout", async (context) => {
  const { listener, dial } = await listening(context, {
    transport: "udp",
    psk: findPsk,
    onEvent: ({ type, connection }) => type === "open" && connection.closeWrite(),
  });
  // This client leaves without a word.
  (await dial({ ca: undefined, psk })).destroy();
  expect(await (await listener.accept()).closed).toBeUndefined();
}, 5000);
