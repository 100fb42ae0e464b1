// Whatever the application hands to a server may fail, and that must cost one connection at most.
import { connect, serve } from "@tinsel/net";
import { parsePrivateKey } from "@tinsel/pk";
import { createTickets } from "@tinsel/ssl";
import { describe, expect, test, vi } from "vitest";
import {
  ca,
  echoing,
  eventually,
  expectEcho,
  findPsk,
  hostname,
  identity,
  psk,
  readAll,
  textOf,
} from "./support.ts";

const FAULTS = {
  throws() {
    throw new Error("broken");
  },
  rejects: () => Promise.reject(new Error("broken")),
  "never answers": () => new Promise(() => undefined),
};

const key = parsePrivateKey(identity.key);
const sign = (...args) => key.sign(...args);
const tickets = createTickets();
const noCache = { lifetime: 60, get: () => undefined, set: () => undefined };

/** The server's options, given what makes a function faulty; the client's; and whether it is a store. */
const CALLBACKS = {
  psk: [(faulty) => ({ psk: faulty(findPsk) }), { ca: undefined, psk }],
  sni: [(faulty) => ({ sni: faulty(() => undefined) }), { serverName: "localhost" }],
  verifyPeer: [
    (faulty) => ({ ca, clientAuth: "required", verifyPeer: faulty(() => true) }),
    identity,
  ],
  "a signer": [(faulty) => ({ key: { publicKey: key.publicKey, sign: faulty(sign) } }), {}],
  "tickets.open": [(faulty) => ({ tickets: { ...tickets, open: faulty(tickets.open) } }), {}, true],
  "sessionCache.get": [
    (faulty) => ({ sessionCache: { ...noCache, get: faulty(noCache.get) } }),
    { versions: ["1.2"], tickets: false },
    true,
  ],
  "replayGuard.claim": [
    (faulty) => ({ earlyData: { replayGuard: { scope: "test", claim: faulty(() => false) } } }),
    { earlyData: Uint8Array.of(1) },
    true,
  ],
};

describe.for(Object.keys(FAULTS))("one that %s", (how) => {
  test.for(Object.keys(CALLBACKS))("%s", async (name, context) => {
    const [options, client, isStore] = CALLBACKS[name];
    let faults = 0;
    const faulty =
      (sound) =>
      (...args) =>
        faults-- > 0 ? FAULTS[how]() : sound(...args);
    const { dial, listener } = await echoing(context, options(faulty));
    const echoed = async (more) => {
      const connection = await dial({ ...client, ...more });
      await expectEcho(connection);
      return connection;
    };
    const bystander = await echoed();
    faults = 1;
    const outcome = echoed(isStore && { session: bystander.session }).catch(() => undefined);
    await eventually(() => expect(faults).toBeLessThan(1));
    await expectEcho(bystander);
    await echoed();
    if (how === "never answers") {
      // Its place is needed, as it would otherwise be freed by handshakeTimeout.
      listener.update({ maxPendingHandshakes: 1 });
      await echoed();
    }
    // A store that fails costs only the shortcut.
    const survives = Boolean(isStore) && how !== "never answers";
    expect(Boolean(await outcome)).toBe(survives);
    expect(listener.stats()).toMatchObject({
      pending: 0,
      handshakes: { failed: survives ? 0 : 1 },
    });
    await expectEcho(bystander);
  });

  test("onEvent and onError", async (context) => {
    const logged = vi.spyOn(console, "error").mockImplementation(() => undefined);
    context.onTestFinished(() => logged.mockRestore());
    const { dial, listener } = await echoing(context, {
      onEvent: FAULTS[how],
      onError: FAULTS[how],
    });
    const bystander = await dial();
    await expect(dial({ serverName: "other" })).rejects.toThrow();
    await eventually(() => expect(listener.stats().handshakes.failed).toBe(1));
    await expectEcho(bystander);
    await bystander.close();
    await listener.close();
  });

  test("a fetch handler", async (context) => {
    const fetch = ({ url }) => (url.endsWith("/bad") ? FAULTS[how]() : new Response("fine"));
    const server = await serve({ hostname, ...identity, fetch, onError: () => undefined });
    context.onTestFinished(() => server.close({ drain: 0 }));
    const dial = () => connect({ hostname, port: server.port, ca });
    const get = (connection, path) => {
      connection.write(`GET ${path} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n`);
      return readAll(connection).then(textOf, () => "cut");
    };
    const good = await dial();
    await eventually(() => expect(server.stats().open).toBe(1));
    server.update({ idleTimeout: 500 });
    const bad = await dial();
    context.onTestFinished(() => Promise.all([bad.close(), good.close()]));
    expect(await get(bad, "/bad")).toMatch(how === "never answers" ? /^cut$/ : /^HTTP\/1.1 500/);
    expect(await get(good, "/")).toMatch(/fine/);
  });
});
