// Serves web/dist on loopback, and passes the playground's searches to one Solr core.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { json } from "node:stream/consumers";
import { gzipSync } from "node:zlib";

import type { Browser } from "playwright-core";

import type { SolrRequest } from "../src/protocol.js";

type Reply = [status: number, type: string, body: string | Uint8Array];

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
};

/** These keep the browser from the network. */
export const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** `pages` are further files by path. Port 0 is any free one. */
export async function serve(
  port: number,
  core?: string,
  pages: Record<string, string> = {},
): Promise<{ server: Server; url: string }> {
  const server = createServer((request, response) => {
    void reply(request, core, pages)
      .catch((error: unknown): Reply => [502, "text/plain", `The search failed: ${String(error)}`])
      .then(([status, type, body]) => {
        const isZipped = /\bgzip\b/.test(String(request.headers["accept-encoding"]));
        response
          .writeHead(status, {
            "content-type": type.startsWith("text/") ? `${type}; charset=utf-8` : type,
            ...(isZipped && { "content-encoding": "gzip" }),
          })
          .end(isZipped ? gzipSync(body) : body);
      });
  });
  await new Promise<void>((listening, failed) =>
    server.once("error", failed).listen(port, "127.0.0.1", listening),
  );
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** The first of these programs that is on the path. */
export function onPath(...programs: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return programs.flatMap((program) => folders.map((folder) => join(folder, program))).find(existsSync);
}

/** Starts the browser that CHROMIUM names, or the `chromium` on the path. */
export async function launchChromium(): Promise<Browser> {
  const { chromium } = await import("playwright-core");

  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath("chromium"),
    args: CHROMIUM_FLAGS,
  });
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
  const given = new URL(request.url ?? "", "http://localhost").searchParams;
  if (path === "/hits" && request.headers["content-type"] === "application/json") {
    const paging = new URLSearchParams([...given].filter(([name]) => ["start", "rows"].includes(name)));
    return core
      ? search(core, (await json(request)) as SolrRequest, paging)
      : [501, "text/plain", "No Solr is running."];
  }
  if (path === "/suggest") return core ? suggest(core, given) : [200, "application/json", "[]"];
  const file = /^\/(package\/)?([\w-]+(?:\.\w+)+)$/.exec(path);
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

/** The authors that have a word starting with each word of `q`, with how many books each has. */
async function suggest(core: string, params: URLSearchParams): Promise<Reply> {
  const words = params.get("q")?.match(/[\p{L}\p{N}]+/gu) ?? [];
  const q = `author:(${words.map((word) => `+${word.toLowerCase()}*`).join(" ") || "none"})`;
  const [, , text] = await search(core, { params: { q, fl: "author", rows: "200" } });
  const fold = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const fits = (name: string): boolean =>
    words.every((word) =>
      fold(name)
        .split(/[^\p{L}\p{N}]+/u)
        .some((own) => own.startsWith(fold(word))),
    );
  const names = (JSON.parse(String(text)) as { response: { docs: { author: string[] }[] } }).response.docs
    .flatMap((book) => book.author)
    .filter(fits);
  const suggestions = [...new Set(names)].map((value) => ({
    value,
    count: names.filter((name) => name === value).length,
  }));
  return [200, "application/json", JSON.stringify(suggestions.slice(0, 8))];
}

async function search(
  core: string,
  { params = {}, json: body }: SolrRequest,
  paging = new URLSearchParams(),
): Promise<Reply> {
  const form = new URLSearchParams(
    Object.entries(params).flatMap(([name, values]) => [values].flat().map((value) => [name, value])),
  );
  const sent = body
    ? { body: JSON.stringify(body), headers: { "content-type": "application/json" } }
    : { body: form };
  const response = await fetch(`${core}/select?${String(paging)}`, {
    method: "POST",
    ...sent,
    signal: AbortSignal.timeout(10_000),
  });
  return [response.status, "application/json", await response.text()];
}
