// Fetches and shows hits, or alternatives to a search with none, from the sample Solr, through the playground's server.

import type { Alternative, Answer, Options, SolrRequest } from "../src/protocol.js";
import { byId, make } from "./dom.js";

interface Book {
  title?: string;
  author?: string[];
  year?: number;
  language?: string;
}

interface Found {
  numFound: number;
  docs: Book[];
}

type OnFacet = (field: string, value: string) => void;

export interface Actions {
  /** Asks querybox about the present search. */
  ask(options: Options): Answer;
  narrow: OnFacet;
  searchFor(query: string): void;
}

let latest: AbortController | undefined;

export async function showHits(actions: Actions): Promise<void> {
  latest?.abort();
  const { signal } = (latest = new AbortController());
  const show = (count: string, books: Book[] = [], alternatives: Alternative[] = []): void => {
    byId("count").textContent = count;
    byId("hits").replaceChildren(...books.map((book) => item(book, actions.narrow)));
    byId("alternatives").replaceChildren(...alternatives.map((it) => offer(it, actions)));
  };
  const { solr, fallback, fallback_diagnostics: givenUp = [] } = actions.ask({ parts: ["solr", "fallback"] });
  if (!solr) return show("The search is refused.");
  try {
    const [reply, fellBack] = await send(solr, fallback, signal);
    const { numFound, docs } = (reply as { response: Found }).response;
    const note = fellBack ? givenUp.map((it) => `. ${it.message}`).join("") : "";
    show(`${numFound} found${note}`, docs, numFound === 0 ? await alternatives(actions, signal) : []);
  } catch (error) {
    if (!signal.aborted) show(error instanceof Error ? error.message : String(error));
  }
}

async function alternatives({ ask }: Actions, signal: AbortSignal): Promise<Alternative[]> {
  const { counting, counting_fallback: fallback } = ask({ parts: ["counting"] });
  if (!counting) return [];
  const [reply] = await send(counting, fallback, signal);
  return ask({ parts: ["alternatives"], reply }).alternatives ?? [];
}

/** Solr's reply to `request` or, if it refuses, to `fallback`; and whether it did refuse. */
async function send(
  request: SolrRequest,
  fallback: SolrRequest | null | undefined,
  signal: AbortSignal,
): Promise<[unknown, boolean]> {
  const response = await fetch("hits", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(request),
    signal,
  });
  if (response.ok) return [await response.json(), false];
  if (!fallback) throw new Error(await response.text());
  return [(await send(fallback, null, signal))[0], true];
}

function offer({ label, query, count }: Alternative, { searchFor }: Actions): HTMLElement {
  return Object.assign(make("button", make("bdi", label), `: ${count}`), {
    type: "button",
    title: query,
    onclick: () => searchFor(query),
  });
}

function item({ title = "Untitled", author = [], year, language }: Book, onFacet: OnFacet): HTMLElement {
  const facet = (field: string, value: string | number | undefined): HTMLElement | string => {
    if (value === undefined) return "";
    const onclick = (): void => onFacet(field, String(value));
    return Object.assign(make("button", make("bdi", String(value))), {
      type: "button",
      title: `Narrow to this ${field}`,
      onclick,
    });
  };
  const details = make(
    "small",
    ...author.map((name) => facet("author", name)),
    facet("year", year),
    facet("language", language),
  );
  return make("li", make("strong", make("bdi", title)), details);
}
