// Fetches and shows hits and suggestions from the sample Solr, through the playground's server.

import type { Suggest } from "../src/codemirror.js";
import type { SolrRequest } from "../src/protocol.js";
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

let latest: AbortController | undefined;

export async function showHits(request: SolrRequest | null | undefined, onFacet: OnFacet): Promise<void> {
  latest?.abort();
  const { signal } = (latest = new AbortController());
  const show = (count: string, books: Book[] = []): void => {
    byId("count").textContent = count;
    byId("hits").replaceChildren(...books.map((book) => item(book, onFacet)));
  };
  if (!request) return show("The search is refused.");
  try {
    const { numFound, docs } = await search(request, signal);
    show(`${numFound} found`, docs);
  } catch (error) {
    if (!signal.aborted) show(error instanceof Error ? error.message : String(error));
  }
}

/** Suggests the authors whose names start with what is typed. */
export function authorSuggestions(lower: (query: string) => SolrRequest | null | undefined): Suggest {
  return async ({ field, prefix, signal }) => {
    const request =
      field === "author" &&
      /^[\p{L} ]{2,}$/u.test(prefix) &&
      lower(`author:(${prefix.trim().toLowerCase()}*)`);
    const books = request
      ? await search(request, signal).then(
          ({ docs }) => docs,
          () => [],
        )
      : [];
    return [...new Set(books.flatMap((book) => book.author ?? []))];
  };
}

async function search(request: SolrRequest, signal: AbortSignal): Promise<Found> {
  const response = await fetch("hits", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(request),
    signal,
  });
  if (!response.ok) throw new Error(await response.text());
  return ((await response.json()) as { response: Found }).response;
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
