// The device's side. It is ES2020, and has nothing but the build and what the engine binds.
import { console, hal, partition, socket } from "board";
import { core, esp32, psa, ssl } from "tinsel";

esp32.installEsp32(hal);
psa.cryptoInit({ drivers: esp32.esp32PsaDrivers(hal) });

function readWhole(name) {
  const flash = partition(name);
  return flash.read(0, flash.size);
}

const keys = esp32.deriveNvsKeys((message) => hal.hmacCalculate(1, message));
const nvs = esp32.openNvs(partition("nvs"), { keys });
const credentials = esp32.readSecureCert(readWhole("esp_secure_cert"));

const client = ssl.createClient({
  serverName: nvs.get("app", "server").value,
  ca: esp32.bundleTrustStore(readWhole("roots")),
  cert: credentials.deviceCertificate,
  key: esp32.secureCertKey(credentials),
});

let page = "";
export const connection = client.connect({
  transmit: socket.write,
  connected({ version, ciphersuite, engine }) {
    console.log(`TLS ${version}, ${ciphersuite}, records on the engine "${engine}"`);
    connection.send(core.toUtf8("GET / HTTP/1.0\r\n\r\n"));
  },
  data(bytes) {
    page += core.fromUtf8(bytes);
  },
  ended() {
    // The status page of `openssl s_server -www` shows the certificate that it accepted.
    console.log(`The server knows me as ${/Subject: (.*)/.exec(page)[1]}`);
    connection.close();
  },
  failed: (error) => console.log(`${error.code}: ${error.message}`),
});
