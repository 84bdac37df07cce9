// Keeps the search in the address, so that Back, Forward, reload and a shared link all give it again.

import { LANGUAGES } from "./words.js";

export const DEFAULTS = {
  mode: "box",
  q: "",
  words: "",
  title: "",
  author: "",
  year: "",
  join: "and",
  style: "nested",
  lang: "en",
  page: "1",
};
export type State = typeof DEFAULTS;

const CHOICES: Partial<Record<string, RegExp>> = {
  mode: /^form$/,
  join: /^or$/,
  style: /^(inline|json|handler)$/,
  lang: new RegExp(`^(${LANGUAGES.join("|")})$`),
  page: /^[1-9]\d{0,4}$/,
};
/** A server refuses a very long address, but it is never sent the part after `#`. */
const LONGEST_QUERY_STRING = 2000;

export function stateOf({ search, hash }: { search: string; hash: string }): State {
  const params = new URLSearchParams(search || hash.slice(1));
  const given = [...params].filter(
    ([name, value]) => Object.hasOwn(DEFAULTS, name) && (CHOICES[name]?.test(value) ?? true),
  );
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

export function addressOf(state: State): string {
  const params = String(
    new URLSearchParams(
      Object.entries(state).filter(([name, value]) => value !== DEFAULTS[name as keyof State]),
    ),
  );
  return location.pathname + (params && (params.length > LONGEST_QUERY_STRING ? "#" : "?")) + params;
}

/** Typing makes one draft entry in the history, which each keystroke and then the finished search replace. */
export function remember(state: State, isDraft: boolean): void {
  const [address, wasDraft] = [addressOf(state), history.state === "draft"];
  const isSame = address === addressOf(stateOf(location));
  if (isSame && isDraft) return;
  history[wasDraft || isSame ? "replaceState" : "pushState"](isDraft ? "draft" : null, "", address);
}
