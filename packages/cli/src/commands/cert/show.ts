import { existsSync } from "node:fs";
import { domainToASCII } from "node:url";
import { type Certificate, toJson, type Verdict, verifyChainAsync } from "@tinsel/x509";
import { markFailed } from "../../exit.ts";
import { parseFile } from "../../files.ts";
import { report, UsageError } from "../../output.ts";
import {
  describeCertificate,
  describeCrl,
  describeRequest,
  describeSignedData,
  signedDataJson,
} from "./describe.ts";
import { type Contents, contentsOf, noteProblems, readTrusted } from "./inputs.ts";
import { drawChains, drawVerdict, verdictJson } from "./tree.ts";

export interface ShowOptions {
  readonly json?: boolean;
  readonly name?: string;
  readonly ca?: string[];
  readonly dtls?: boolean;
}

interface Server {
  readonly hostname: string;
  readonly port: number;
}

/** `HOST:PORT` or an https URL, unless there is a file of that name. */
function serverIn(source: string): Server | undefined {
  const found = /^(https:\/\/)?(?:\[([\da-f:.]+)\]|([^\s/\\:]+))(?::(\d{1,5}))?(\/.*)?$/i.exec(
    source,
  );
  if (!found || existsSync(source)) return undefined;
  const [, scheme, address, host, port, path] = found;
  if (!scheme && (!port || path)) return undefined;
  return { hostname: address ?? domainToASCII(host), port: Number(port ?? 443) };
}

/** The chain that a server presents, trusted or not. Nothing is sent over the connection. */
async function fetchChain(
  server: Server,
  { name, dtls }: ShowOptions,
): Promise<readonly Certificate[]> {
  const { connect } = await import("@tinsel/net");
  let chain: readonly Certificate[] = [];
  try {
    const connection = await connect({
      ...server,
      serverName: name,
      transport: dtls ? "udp" : "tcp",
      ca: [],
      verifyPeer(_, presented) {
        chain = presented;
        return true;
      },
    });
    await connection.close();
  } catch (error) {
    // A server that wants a client certificate has shown its own by the time that it gives up.
    if (!chain.length) throw error;
  }
  return chain;
}

function present(contents: Contents, options: ShowOptions, verdict?: Verdict): void {
  const { certificates, requests, crls, signedData, problems } = contents;
  if (options.json) {
    const json = {
      certificates: certificates.map((it) => toJson(it)),
      requests: requests.map((it) => toJson(it)),
      crls: crls.map((it) => toJson(it)),
      signedData: signedData.map(signedDataJson),
      problems: problems.map(({ line, error }) => ({
        line,
        code: error.code,
        message: error.message,
      })),
      verdict: verdict && verdictJson(verdict),
    };
    report(options, json, "");
    return;
  }
  const sections = [
    ...signedData.map(describeSignedData),
    ...certificates.map(describeCertificate),
    ...requests.map(describeRequest),
    ...crls.map(describeCrl),
    verdict ? drawVerdict(verdict) : drawChains(certificates),
  ];
  report(options, undefined, sections.filter(Boolean).join("\n\n"));
}

/** `tinsel cert show`. */
export async function show(source: string, options: ShowOptions): Promise<void> {
  const server = serverIn(source);
  if (server) {
    const ca = readTrusted(options.ca);
    const certificates = [...(await fetchChain(server, options))];
    const verdict = await verifyChainAsync(certificates, {
      ca,
      name: options.name ?? server.hostname,
      purpose: "server",
    });
    present(
      { certificates, requests: [], crls: [], signedData: [], problems: [] },
      options,
      verdict,
    );
    return;
  }
  if (options.ca || options.name || options.dtls) {
    throw new UsageError(
      "--ca, --name and --dtls go with HOST:PORT. For a file, use tinsel cert verify.",
    );
  }
  const contents = parseFile(source, (file) => contentsOf(file, { onExtension: () => true }));
  present(contents, options);
  noteProblems(source, contents.problems);
  if (contents.problems.length) markFailed();
}
