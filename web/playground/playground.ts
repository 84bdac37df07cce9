// The playground: keeps the form, the address and the panels in step.

import { Querybox, type QueryBoxElement, suggestFrom } from "../src/element.js";
import type { Answer, Options, Search, SolrRequest, Style } from "../src/protocol.js";
import { byId } from "./dom.js";
import { showHits } from "./hits.js";
import { treeRows } from "./tree.js";

const FIELDS = ["title", "author", "year"];
const DEFAULTS: Record<string, string> = {
  mode: "box",
  style: "nested",
  join: "and",
  q: "",
  title: "",
  author: "",
  year: "",
};
const TYPING_PAUSE_MS = 150;

const form = byId("search") as HTMLFormElement;
const boxes = [...document.querySelectorAll("query-box")];
const control = (name: string) => form.elements.namedItem(name) as HTMLInputElement;
const boxOf = (name: string) => control(name).closest("query-box") as QueryBoxElement;
const isForm = (): boolean => control("mode").value === "form";

function readAddress(): void {
  const params = new URLSearchParams(location.search);
  for (const [name, fallback] of Object.entries(DEFAULTS)) {
    (fallback === "" ? boxOf(name) : control(name)).value = params.get(name) ?? fallback;
  }
}

function address(): string {
  const entries = Object.keys(DEFAULTS).map((name) => [name, control(name).value]);
  const params = new URLSearchParams(entries.filter(([name = "", value]) => value !== DEFAULTS[name]));
  return params.size > 0 ? `?${params.toString()}` : location.pathname;
}

function search(): Search {
  if (!isForm()) return { query: control("q").value };
  return {
    boxes: FIELDS.map((field) => ({ field, query: control(field).value })),
    join: control("join").value as "and" | "or",
  };
}

function requestText(solr: SolrRequest | null | undefined): string {
  if (solr?.json) return JSON.stringify(solr.json, null, 2);
  return (
    Object.entries(solr?.params ?? {})
      .map(([name, value]) => `${name}=${String(value)}`)
      .join("\n") || "Refused."
  );
}

readAddress();
const querybox = await Querybox.load({ locales: [] });
await Promise.all(boxes.map((box) => box.ready));
let edited: QueryBoxElement | null = null;
let timer: ReturnType<typeof setTimeout> | undefined;

function narrow(field: string, value: string): void {
  const box = boxOf(isForm() ? "title" : "q");
  box.value =
    box.state?.answer({ parts: [], facet: { action: "replace", field, value } }).facet?.query ?? box.value;
  form.requestSubmit();
}

function searchFor(query: string): void {
  [control("mode").value, boxOf("q").value] = ["box", query];
  form.requestSubmit();
}

function update(delay: number): void {
  const request = { ...search(), style: control("style").value as Style };
  const ask = (options: Options): Answer => querybox.answer({ ...request, ...options });
  const answer = ask({ parts: ["explicit", "explanation", "diagnostics", "solr"] });
  [byId("one").hidden, byId("several").hidden] = [isForm(), !isForm()];
  byId("explanation").textContent = answer.explanation ?? answer.diagnostics?.[0]?.message ?? "";
  byId("reading").textContent = answer.explicit ?? "";
  byId("request").textContent = requestText(answer.solr);
  byId("tree").replaceChildren(
    ...treeRows(isForm() ? (edited?.closest("#several") ? edited : boxOf("title")) : boxOf("q")),
  );
  clearTimeout(timer);
  timer = setTimeout(() => {
    history.replaceState(null, "", address());
    void showHits({ ask, narrow, searchFor });
  }, delay);
}

document.addEventListener("input", ({ target }) => {
  edited = (target as Element).closest("query-box") ?? edited;
  update(TYPING_PAUSE_MS);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  history.pushState(null, "", address());
  update(0);
});
addEventListener("popstate", () => {
  readAddress();
  update(0);
});
for (const box of boxes) box.suggest = suggestFrom("suggest?q={prefix}", { fields: ["author"] });
update(0);
