// An example as an executable, run away from the project that it was made in.
import { once } from "node:events";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { connect } from "node:tls";
import { root } from "@tinsel/workspace/workspaces";
import { run, start } from "./programs.ts";
import { credentials, newProject } from "./project.ts";

/** Gives a new folder with `compiled` in it. `compile` is a command that ends with its output flag. */
export async function compileExample(project, example, compile) {
  const elsewhere = newProject();
  cpSync(join(root, "examples", example), join(project, example));
  await run(project, ...compile, join(elsewhere, "compiled"), example);
  return elsewhere;
}

/** Compiles an example that serves the folder `certs`, and gives its answer to Node's TLS. */
export async function askCompiled(context, project, example, compile) {
  const elsewhere = await compileExample(project, example, compile);
  const { ca, cert, key } = credentials;
  mkdirSync(join(elsewhere, "certs"));
  for (const [name, pem] of Object.entries({ "ca.crt": ca, "server.crt": cert, "server.key": key }))
    writeFileSync(join(elsewhere, "certs", name), pem);
  const { stdout, failed } = start(context, elsewhere, "./compiled", "certs", "0");
  const [line] = await Promise.race([once(createInterface(stdout), "line"), failed]);

  const socket = connect({ host: "127.0.0.1", port: Number(/\d+$/.exec(line)), ca, cert, key });
  socket.write("GET / HTTP/1.0\r\nHost: 127.0.0.1\r\n\r\n");
  return text(socket);
}
