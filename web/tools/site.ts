// Serves web/dist on loopback, and passes the playground's searches to one Solr core.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { json } from "node:stream/consumers";

import type { Browser } from "playwright-core";

import type { SolrRequest } from "../src/protocol.js";

type Reply = [status: number, type: string, body: string | Uint8Array];

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
};

/** `pages` are further files by path. Port 0 is any free one. */
export async function serve(
  port: number,
  core?: string,
  pages: Record<string, string> = {},
): Promise<{ server: Server; url: string }> {
  const server = createServer((request, response) => {
    void reply(request, core, pages)
      .catch((error: unknown): Reply => [502, "text/plain", `The search failed: ${String(error)}`])
      .then(([status, type, body]) =>
        response
          .writeHead(status, { "content-type": type.startsWith("text/") ? `${type}; charset=utf-8` : type })
          .end(body),
      );
  });
  await new Promise<void>((listening, failed) =>
    server.once("error", failed).listen(port, "127.0.0.1", listening),
  );
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** Starts the browser that CHROMIUM names, or the `chromium` on the path. */
export async function launchChromium(): Promise<Browser> {
  const { chromium } = await import("playwright-core");
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath, args });
}

async function reply(
  request: IncomingMessage,
  core: string | undefined,
  pages: Record<string, string>,
): Promise<Reply> {
  const path = request.url?.split("?")[0]?.replace(/^\/$/, "/index.html") ?? "";
  // Another site's page can neither use our name nor post JSON without asking first.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? ""))
    return [403, "text/plain", "Use 127.0.0.1."];
  if (path === "/hits" && request.headers["content-type"] === "application/json") {
    return core
      ? search(core, (await json(request)) as SolrRequest)
      : [503, "text/plain", "No Solr is running. Hits need Java and Maven."];
  }
  const file = /^\/(package\/)?([\w-]+\.\w+)$/.exec(path);
  const body =
    pages[path] ??
    (file &&
      (await readFile(new URL(`../${file[1] ? "" : "playground/"}${file[2]}`, import.meta.url)).catch(
        () => null,
      )));
  return body === null
    ? [404, "text/plain", "Not found."]
    : [200, TYPES[extname(path)] ?? "text/plain", body];
}

async function search(core: string, { params = {}, json: body }: SolrRequest): Promise<Reply> {
  const form = new URLSearchParams(
    Object.entries(params).flatMap(([name, values]) => [values].flat().map((value) => [name, value])),
  );
  const sent = body
    ? { body: JSON.stringify(body), headers: { "content-type": "application/json" } }
    : { body: form };
  const response = await fetch(`${core}/select?rows=10`, {
    method: "POST",
    ...sent,
    signal: AbortSignal.timeout(10_000),
  });
  return [response.status, "application/json", await response.text()];
}
