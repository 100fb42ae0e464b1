// Plain JavaScript on the built packages, as a user would run it.
import { connect } from "@tinsel/net";

const [port, ca] = globalThis.Deno?.args ?? process.argv.slice(2);
const connection = await connect({ hostname: "127.0.0.1", port: Number(port), ca });
connection.destroy();
