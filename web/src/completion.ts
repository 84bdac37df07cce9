// What a completion menu offers: querybox's own items, and an application's values.

import type { Completions, Range } from "./protocol.js";

const LEAST_LETTERS = 3;

/** A value to offer. The menu shows its `label` in its place, and its `count` beside it. */
export type Suggestion = string | { value: string; label?: string; count?: number };

/** Gives an application's own values for what is being typed. They are quoted where needed. */
export type Suggest = (typed: {
  /** The key of the field that is being typed in, if there is one. */
  field: string | null;
  /** All that is typed of the value: `le gu` in `author:le gu`. */
  prefix: string;
  signal: AbortSignal;
}) => Promise<Suggestion[]> | Suggestion[];

/**
 * One line of a menu, and the text that it puts in place of its range.
 * @internal
 */
export interface Item extends Range {
  label: string;
  text: string;
  kind: string;
  detail: string | null;
}

/**
 * The configured keys, values and operators that are worth showing.
 * @internal
 */
export function ownItems({ start, end, prefix, items }: Completions, wasAsked: boolean): Item[] {
  // A menu is in the way of one who types a title, so unasked it needs a key, or the start of one.
  const isWelcome = ({ kind, label }: Completions["items"][number]): boolean =>
    wasAsked ||
    kind === "value" ||
    (kind !== "operator" && prefix.length >= LEAST_LETTERS && label !== prefix);
  return items
    .filter(isWelcome)
    .map((item) => ({ ...item, start, end, label: item.kind === "key" ? `${item.label}:` : item.label }));
}

/**
 * `item` as an edit that keeps the letters after the cursor, unless it has them itself: `tit|dune` becomes `title:dune`.
 * @internal
 */
export function keepingTheRest(item: Item, text: string, cursor: number): Item {
  const [rest, isKey] = [text.slice(cursor, item.end), item.kind === "key"];
  const fold = (letters: string): string => letters.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const renamesKey = isKey && !item.text.endsWith(":");
  if (renamesKey || fold(rest) === "" || fold(item.text).includes(fold(text.slice(item.start, item.end))))
    return item;
  // The rest of a phrase gets back the quotation mark that opened it.
  const quote = /^["“„«]/.exec(text.slice(item.start))?.[0] ?? "";
  const reopened = /["”“»]$/.test(rest) ? quote : "";
  return { ...item, end: cursor, text: isKey ? item.text : `${item.text.trimEnd()} ${reopened}` };
}

/**
 * The application's values. If it fails to give any, there are none.
 * @internal
 */
export async function suggestedItems(
  typed: Completions,
  suggest: Suggest,
  signal: AbortSignal,
): Promise<Item[]> {
  const { start, end, field, prefix } = typed.value ?? typed;
  // Anything but lower case letters and digits could be syntax, a keyword or an alias.
  const literal = (value: string): string =>
    !typed.quoted && /^[\p{Ll}\p{N}]+$/u.test(value) ? value : `"${value.replace(/["“”＂*＊?\\]/g, "\\$&")}"`;
  const item = (suggestion: Suggestion): Item => {
    const {
      value,
      label = value,
      count,
    } = typeof suggestion === "string" ? { value: suggestion } : suggestion;
    return {
      start,
      end,
      label,
      text: literal(value),
      kind: "value",
      detail: count?.toLocaleString() ?? null,
    };
  };
  try {
    return (await suggest({ field, prefix, signal })).slice(0, 50).map(item);
  } catch (error) {
    if (!signal.aborted) console.error("querybox: suggestions failed", error);
    return [];
  }
}
