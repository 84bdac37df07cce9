// What a completion menu offers: querybox's own items, and an application's values.

import type { Completions, Range } from "./protocol.js";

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
  // A menu after every space would be in the way, and so would OR for one who types "or".
  const isWelcome = ({ kind, label }: Completions["items"][number]): boolean =>
    wasAsked ||
    kind === "value" ||
    (prefix !== "" && label !== prefix && (kind !== "operator" || label.startsWith(prefix)));
  return items
    .filter(isWelcome)
    .map((it) => ({ ...it, start, end, label: it.kind === "key" ? `${it.label}:` : it.label }));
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
