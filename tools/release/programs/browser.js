// Runs in a page, and posts back what it found. The server joins the WebSocket to a TLS server.
import { ca, cert } from "./credentials.js";
import { core, sha3, ssl, x509 } from "./tinsel.js";

function echoThroughTunnel(text) {
  return new Promise((resolve, reject) => {
    const socket = new WebSocket(`ws://${location.host}/`);
    socket.binaryType = "arraybuffer";
    socket.onerror = () => reject(new Error("The WebSocket failed."));
    socket.onopen = () => {
      const connection = ssl.createClient({ ca, serverName: "localhost" }).connect({
        transmit: (bytes) => socket.send(bytes),
        data: (bytes) => resolve(new TextDecoder().decode(bytes)),
        failed: reject,
      });
      socket.onmessage = ({ data }) => connection.receive(new Uint8Array(data));
      connection.send(new TextEncoder().encode(text));
    };
  });
}

async function findings() {
  return {
    digest: core.toHex(sha3.sha3_256("abc")),
    engine: sha3.sha3_256.create().engine,
    verdicts: ["localhost", "other.test"].map((name) => x509.verifyChain(cert, { ca, name }).ok),
    echo: await echoThroughTunnel("through the tunnel"),
  };
}

const body = JSON.stringify(await findings().catch((error) => ({ error: error.stack })));
await fetch("/", { method: "POST", body });
