// Shows a page of hits under the summary of their search, or says why it cannot.

import type { Answer, Options } from "../src/protocol.js";
import { addressOf, DEFAULTS, type State } from "./address.js";
import { byId, make } from "./dom.js";
import { Failure, send } from "./solr.js";
import { say } from "./words.js";

const ROWS = 10;
/** After this long the old hits go, and the page says that it is waiting. */
const PATIENCE_MS = 400;

interface Book {
  title?: string;
  author?: string[];
  year?: number;
  language?: string;
}

export interface Actions {
  /** Asks querybox about the present search. */
  ask(options: Options): Answer;
  narrow(field: string, value: string): void;
}

let latest: AbortController | undefined;

/** The hits that are shown are no longer those of the search, so they fade at once. */
export function markStale(): void {
  latest?.abort();
  Object.assign(byId("found"), { ariaBusy: "true", inert: true });
}

export async function showHits(state: State, actions: Actions): Promise<void> {
  markStale();
  const { signal } = (latest = new AbortController());
  const timer = setTimeout(() => signal.aborted || show(say("slow")), PATIENCE_MS);
  try {
    await search(state, actions, signal);
  } catch (error) {
    if (!signal.aborted) show(say(error instanceof Failure ? error.message : "failed"));
  } finally {
    clearTimeout(timer);
  }
}

async function search(state: State, { ask, narrow }: Actions, signal: AbortSignal): Promise<void> {
  const bare = addressOf({ ...DEFAULTS, lang: state.lang, style: state.style, q: "QUERY" });
  const summary = (known: Options): string | undefined =>
    ask({ parts: ["summary_html"], link: bare.replace("QUERY", "{query}"), ...known }).summary_html;
  const { solr, fallback } = ask({ parts: ["solr", "fallback"] });
  if (!solr) return show(say("refused"), summary({ hits: 0 }));
  const start = (Number(state.page) - 1) * ROWS;
  const [found, fellBack] = await send(solr, fallback, signal, `?start=${start}&rows=${ROWS}`);
  const { numFound: hits, docs } = (found as { response: { numFound: number; docs: Book[] } }).response;
  const { counting, counting_fallback: lighter } = ask({ parts: hits === 0 ? ["counting"] : [] });
  const [reply] = counting ? await send(counting, lighter, signal) : [];
  signal.throwIfAborted();
  const books = docs.map((book) => item(book, narrow));
  show(say("found", hits), summary({ hits, reply, fell_back: fellBack }), books, pager(state, hits));
}

function show(status: string, summary = "", books: HTMLElement[] = [], pages: HTMLElement[] = []): void {
  byId("count").textContent = status;
  // querybox has escaped the searcher's text.
  byId("summary").innerHTML = summary;
  byId("hits").replaceChildren(...books);
  byId("pages").replaceChildren(...pages);
  Object.assign(byId("found"), { ariaBusy: null, inert: false });
}

function pager(state: State, hits: number): HTMLElement[] {
  const [page, last] = [Number(state.page), Math.max(1, Math.ceil(hits / ROWS))];
  const link = (word: "previous" | "next", to: number): HTMLElement =>
    to < 1 || to > last
      ? make("span")
      : Object.assign(make("a", say(word)), { href: addressOf({ ...state, page: String(to) }) });
  if (page === 1 && last === 1) return [];
  return [
    link("previous", Math.min(page - 1, last)),
    make("span", say("page", `${page} / ${last}`)),
    link("next", page + 1),
  ];
}

function item(
  { title = say("untitled"), author = [], year, language }: Book,
  narrow: Actions["narrow"],
): HTMLElement {
  const facet = (field: string, value: string | number | undefined): HTMLElement | string =>
    value === undefined
      ? ""
      : Object.assign(make("button", make("bdi", String(value))), {
          type: "button",
          title: say("narrow", value),
          onclick: () => narrow(field, String(value)),
        });
  const details = [
    ...author.map((name) => facet("author", name)),
    facet("year", year),
    facet("language", language),
  ];
  return make("li", make("strong", make("bdi", title)), make("small", ...details));
}
