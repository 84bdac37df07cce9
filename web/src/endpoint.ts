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
  { fields, least = 2, pause = 120, read = usualSuggestions }: EndpointOptions = {},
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

/** These keys of an answer hold something other than suggestions. */
const ASIDES = /^(responseHeader|response|errors?|warnings?|debug|meta|facet_queries)$/;

function usualSuggestions(json: unknown): Suggestion[] {
  const found = firstList(json);
  if (!found) console.warn("querybox: no suggestions were found in this answer, so give `read`:", json);
  return found ?? [];
}

/** The first list with anything in it, or else an empty one if there is such a list. */
function firstList(json: unknown, isTop = true): Suggestion[] | undefined {
  if (typeof json !== "object" || json === null) return undefined;
  if (Array.isArray(json)) return listed(json);
  const entries = Object.entries(json).filter(([name]) => !ASIDES.test(name));
  // With `json.nl=map`, Solr writes values and their counts as an object.
  if (
    !isTop &&
    entries.every(([name, count]) => typeof count === "number" && !/^(count|total|numFound)$/.test(name))
  )
    return listed(entries);
  const lists = entries.map(([, inner]) => firstList(inner, false));
  return lists.find((list) => list?.length) ?? lists.find(Boolean);
}

function listed(list: unknown[]): Suggestion[] | undefined {
  // An OpenSearch description's answer has the prefix first, and Solr's flat lists have a name.
  if (typeof list[0] === "string" && typeof list[1] === "object") return firstList(list[1], false);
  const hasCounts = typeof list[0] === "string" && typeof list[1] === "number";
  const items = hasCounts ? list.flatMap((item, at) => (at % 2 ? [] : [[item, list[at + 1]]])) : list;
  const found = items.flatMap(suggestion);
  return found.length > 0 || list.length === 0 ? found : undefined;
}

function suggestion(item: unknown): Suggestion[] {
  const fields = Array.isArray(item)
    ? { value: item[0], count: item[1] }
    : typeof item === "object"
      ? item
      : { value: item };
  const {
    val,
    key = val,
    name,
    label,
    value = key ?? name ?? label,
    term,
    hits,
    doc_count = hits,
    count = doc_count,
  } = (fields ?? {}) as Record<string, unknown>;
  // Solr's suggester marks the prefix in bold.
  const text = typeof term === "string" ? term.replace(/<\/?b>/g, "") : value;
  if (typeof text !== "string" && typeof text !== "number") return [];
  return [
    {
      value: String(text),
      label: typeof label === "string" ? label : String(text),
      count: typeof count === "number" ? count : undefined,
    },
  ];
}
