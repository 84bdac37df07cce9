// Gets suggestions from a site's own endpoint.

import type { Suggest, Suggestion } from "./completion.js";

export interface EndpointOptions {
  /** The keys to ask about, with null for text that has none. The default is all. */
  fields?: readonly (string | null)[];
  /** How many characters to wait for. The default is 2. */
  least?: number;
  /** How many milliseconds typing must pause. The default is 120. */
  pause?: number;
  /** Picks the suggestions out of the endpoint's JSON, if that has a form of its own. */
  read?: (json: unknown) => Suggestion[];
}

/** Asks `url`, with its `{prefix}` and `{field}` filled in. */
export function suggestFrom(
  url: string,
  { fields, least = 2, pause = 120, read = usualForms }: EndpointOptions = {},
): Suggest {
  return async ({ field, prefix, signal }) => {
    if (prefix.length < least || fields?.includes(field) === false) return [];
    await new Promise((done) => setTimeout(done, pause));
    const filled = url.replace(/\{(prefix|field)\}/g, (_, name) =>
      encodeURIComponent(name === "prefix" ? prefix : (field ?? "")),
    );
    const response = await fetch(filled, { signal, headers: { accept: "application/json" } });
    if (!response.ok) throw new Error(`${url} answered HTTP ${response.status}`);
    return read(await response.json());
  };
}

/** The first list in `json`: of strings, of objects, or of values and counts in turn, as Solr writes facets. */
function usualForms(json: unknown): Suggestion[] {
  if (typeof json !== "object" || json === null) return [];
  if (!Array.isArray(json)) {
    const parts = Object.entries(json).filter(([name]) => !["responseHeader", "response"].includes(name));
    return parts.map(([, it]) => usualForms(it)).find((it) => it.length > 0) ?? [];
  }
  if (Array.isArray(json[1])) return usualForms(json[1]);
  return json.flatMap((it: unknown, index): Suggestion[] => {
    if (typeof it === "string")
      return [typeof json[index + 1] === "number" ? { value: it, count: json[index + 1] } : it];
    const { value, term = value, label, hits, count = hits } = (it ?? {}) as Record<string, unknown>;
    if (typeof term !== "string") return [];
    return [
      {
        value: term,
        label: typeof label === "string" ? label : term,
        count: typeof count === "number" ? count : undefined,
      },
    ];
  });
}
