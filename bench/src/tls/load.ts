// The clients, which run on Bun whatever the server runs on. TLS is the runtime's own.
import { once } from "node:events";
import { connect, createSecureContext, type TLSSocket } from "node:tls";
import { installFfi } from "@tinsel/driver-ffi";
import { createDtlsClient, type DtlsConnection } from "@tinsel/ssl";
import { PSK } from "./credentials.ts";
import { answerCalls } from "./remote.ts";

const AT_ONCE = 8;
const CHUNK = 65_536;
const WINDOW = 16 * CHUNK;

installFfi();
const secureContext = createSecureContext({ ecdhCurve: "X25519", minVersion: "TLSv1.3" });
const held: TLSSocket[] = [];
let devices = 0;

async function times(count: number, action: () => Promise<unknown>): Promise<void> {
  let left = count;
  const work = async (): Promise<void> => {
    while (left-- > 0) await action();
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
}

async function open(port: number): Promise<TLSSocket> {
  const socket = connect({ host: "127.0.0.1", port, secureContext, rejectUnauthorized: false });
  await once(socket, "secureConnect");
  return socket;
}

/** Binds an address that no earlier device had. All of 127.0.0.0/8 is loopback on Linux. */
async function deviceSocket(port: number, data: (bytes: Uint8Array) => void) {
  const device = devices++;
  return Bun.udpSocket({
    hostname: `127.1.${(device >> 8) & 255}.${device & 255}`,
    connect: { hostname: "127.0.0.1", port },
    socket: { data: (_, bytes) => data(bytes) },
  });
}

const dtlsClient = createDtlsClient({
  psk: { identity: "device-000000001", key: PSK },
  ciphersuites: ["TLS_PSK_WITH_AES_128_CCM_8"],
});

/** One device shakes hands, and then closes, or else has one message echoed and falls silent. */
async function device(port: number, stay: boolean): Promise<void> {
  const { promise, resolve, reject } = Promise.withResolvers<unknown>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const socket = await deviceSocket(port, (bytes) => connection.receive(bytes));
  const connection: DtlsConnection = dtlsClient.connect({
    transmit: (bytes) => socket.send(bytes),
    deadline(time) {
      clearTimeout(timer);
      if (time !== undefined) timer = setTimeout(() => connection.tick(), time - Date.now() + 1);
    },
    connected: () => (stay ? connection.send(new Uint8Array(32)) : connection.close()),
    data: resolve,
    ended: () => resolve(undefined),
    failed: reject,
  });
  await promise;
  clearTimeout(timer);
  connection[Symbol.dispose]();
  socket.close();
}

/** What the load process answers. Each call ends when the server has done its part. */
export type LoadMethods = {
  handshakes(port: number, count: number): Promise<void>;
  /** Opens connections that have one small message echoed, and then stay idle. */
  hold(port: number, count: number): Promise<void>;
  echo(port: number, bytes: number): Promise<void>;
  devices(port: number, count: number, stay: boolean): Promise<void>;
};

const methods: LoadMethods = {
  handshakes: (port, count) =>
    times(count, async () => {
      const socket = await open(port);
      await once(socket.end().resume(), "close");
    }),

  hold: (port, count) =>
    times(count, async () => {
      const socket = await open(port);
      held.push(socket);
      socket.write("ping");
      await once(socket, "data");
    }),

  async echo(port, bytes) {
    const socket = await open(port);
    const chunk = new Uint8Array(CHUNK);
    let sent = 0;
    let received = 0;
    const send = (): void => {
      for (; sent < bytes && sent - received < WINDOW; sent += CHUNK) socket.write(chunk);
    };
    socket.on("data", ({ length }) => {
      received += length;
      if (received < bytes) send();
      else socket.end();
    });
    send();
    await once(socket, "close");
    if (received < bytes) throw new Error("The echo was cut short.");
  },

  devices: (port, count, stay) => times(count, () => device(port, stay)),
};

await answerCalls(methods);
