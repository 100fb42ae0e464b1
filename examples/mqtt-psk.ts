// Publishes a reading to an MQTT broker over TLS-PSK, such as mosquitto with `psk_file`.
//   PSK=000102030405060708090a0b0c0d0e0f bun examples/mqtt-psk.ts 127.0.0.1 8883 sensor-1
import { fromHex } from "@tinsel/core";
import { connectDuplex } from "@tinsel/net";
import { MqttClient } from "mqtt";

const [hostname, port, identity] = process.argv.slice(2);
const psk = { identity, key: fromHex(process.env.PSK ?? "") };

const client = new MqttClient(() => connectDuplex({ hostname, port: Number(port), psk }), {
  reconnectPeriod: 0,
});
await new Promise((resolve, reject) => client.once("connect", resolve).once("error", reject));
await client.publishAsync(`sensors/${identity}/temperature`, "21.5", { qos: 1 });
await client.endAsync();
console.log("The broker has the reading.");
