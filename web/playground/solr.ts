// Sends requests to the sample Solr, through the playground's server.

import type { SolrRequest } from "../src/protocol.js";
import type { Word } from "./words.js";

/** Its message is the name of the sentence that the page shows. */
export class Failure extends Error {
  declare message: Word;
}

const CAUSES: Record<number, Word> = { 501: "absent", 502: "down" };

/** Solr's reply to `request` or, if it refuses, to `fallback`; and whether it did refuse. `paging` is a query string. */
export async function send(
  request: SolrRequest,
  fallback: SolrRequest | null | undefined,
  signal: AbortSignal,
  paging = "",
): Promise<[reply: object, fellBack: boolean]> {
  const init = {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(request),
    signal,
  };
  const response = await fetch(`hits${paging}`, init).catch(() => Promise.reject(new Failure("down")));
  if (response.ok) return [(await response.json()) as object, false];
  if (!fallback || response.status in CAUSES) throw new Failure(CAUSES[response.status] ?? "failed");
  return [(await send(fallback, null, signal, paging))[0], true];
}
