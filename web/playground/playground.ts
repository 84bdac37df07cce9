// The playground: keeps the form, the address and the panels in step.

import { Querybox, type QueryBoxElement, suggestFrom } from "../src/element.js";
import type { Answer, Options, Search, SolrRequest, Style } from "../src/protocol.js";
import { DEFAULTS, remember, type State, stateOf } from "./address.js";
import { byId } from "./dom.js";
import { markStale, showHits } from "./hits.js";
import { treeRows } from "./tree.js";
import { say, speak } from "./words.js";

/** The names of the several boxes, and their keys. */
const FIELDS = { words: "", title: "title", author: "author", year: "year" };
const TYPING_PAUSE_MS = 150;

const form = byId("search") as HTMLFormElement;
const boxes = [...document.querySelectorAll("query-box")];
const control = (name: string): HTMLInputElement => form.elements.namedItem(name) as HTMLInputElement;
const boxOf = (name: string): QueryBoxElement => control(name).closest("query-box") as QueryBoxElement;

/** The form's state, which starts at the first page. */
function typedState(): State {
  return { ...DEFAULTS, ...Object.fromEntries(new FormData(form)) };
}

function fill(state: State): void {
  for (const [name, value] of Object.entries(state))
    if (name !== "page" && control(name).value !== value) control(name).value = value;
  [byId("one").hidden, byId("several").hidden] = [state.mode === "form", state.mode !== "form"];
  speak(state.lang);
}

function searchOf(state: State): Search {
  if (state.mode === "box") return { query: state.q };
  const boxes = Object.entries(FIELDS).map(([name, field]) => ({ field, query: state[name as keyof State] }));
  return { boxes, join: state.join as "and" | "or" };
}

function requestText(solr: SolrRequest | null | undefined): string {
  if (solr?.json) return JSON.stringify(solr.json, null, 2);
  return (
    Object.entries(solr?.params ?? {})
      .map(([name, value]) => `${name}=${String(value)}`)
      .join("\n") || say("refused")
  );
}

// What is typed before this script runs wins over the address.
const early = control("q").value;
let state = early
  ? { ...stateOf(location), ...(early !== stateOf(location).q && { mode: "box", q: early, page: "1" }) }
  : stateOf(location);
fill(state);
form.addEventListener("submit", (event) => event.preventDefault());
const querybox = await Querybox.load({
  config: fetch("playground.toml").then((response) => response.text()),
});
await Promise.all(boxes.map((box) => box.ready));
let edited = boxOf("title");
let timer: ReturnType<typeof setTimeout> | undefined;

function ask(options: Options): Answer {
  return querybox.answer({ ...searchOf(state), style: state.style as Style, locale: state.lang, ...options });
}

function asOneQuery(): string {
  return state.mode === "box" ? state.q : (ask({ parts: ["reading"] }).reading ?? "");
}

/** The state that searches for `query`, in one box or in several. */
function stateFor(query: string, mode: string): State {
  const blank = { ...DEFAULTS, style: state.style, lang: state.lang, mode };
  const split =
    mode === "form" && querybox.answer({ query, parts: ["form"], form: Object.values(FIELDS) }).form;
  if (!split) return { ...blank, mode: "box", q: query };
  const texts = split.boxes.map(({ field, query }) => [field || "words", query]);
  return { ...blank, ...Object.fromEntries(texts), join: split.join };
}

function narrow(field: string, value: string): void {
  const query = asOneQuery();
  const { facet } = querybox.answer({ query, parts: [], facet: { action: "replace", field, value } });
  follow(stateFor(facet?.query ?? query, state.mode));
}

/** Goes to a search as a link would. The link is about to go, so the focus moves to the results. */
function follow(next: State): void {
  go(next, false);
  byId("results-heading").focus();
}

function go(next: State, isDraft: boolean): void {
  show(next);
  const search = (): void => {
    remember(state, isDraft);
    void showHits(state, { ask, narrow });
  };
  if (isDraft) timer = setTimeout(search, TYPING_PAUSE_MS);
  else search();
}

/** Shows all but the hits. */
function show(next: State): void {
  clearTimeout(timer);
  markStale();
  fill((state = next));
  const answer = ask({ parts: ["explicit", "explanation", "diagnostics", "solr"] });
  byId("explanation").textContent = answer.explanation ?? answer.diagnostics?.[0]?.message ?? "";
  byId("reading").textContent = answer.explicit ?? "";
  byId("request").textContent = requestText(answer.solr);
  byId("tree").replaceChildren(...treeRows(state.mode === "form" ? edited : boxOf("q")));
}

document.addEventListener("input", (event) => {
  const target = event.target as HTMLInputElement;
  if (target.closest("#several query-box")) edited = boxOf(target.name);
  if (target.name === "mode") go(stateFor(asOneQuery(), target.value), false);
  else if (["lang", "style"].includes(target.name)) go({ ...typedState(), page: state.page }, false);
  else go(typedState(), true);
});
document.addEventListener("click", (event) => {
  const link = (event.target as Element).closest("a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const linked = stateOf(link);
  follow(
    link.closest("#pages") ? linked : stateFor(linked.q, link.closest("#examples") ? "box" : state.mode),
  );
});
form.addEventListener("submit", () => go(typedState(), false));
addEventListener("popstate", () => {
  show(stateOf(location));
  void showHits(state, { ask, narrow });
});
for (const box of boxes) box.suggest = suggestFrom("suggest?q={prefix}", { fields: ["author"] });
// The searcher may have typed on while the module loaded.
go({ ...typedState(), page: state.page }, history.state === "draft");
