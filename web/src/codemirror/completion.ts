// Completion: querybox's own items at once, and an application's values when they come.

import {
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  insertCompletionText,
  pickedCompletion,
  type Completion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

import type { Completions } from "../protocol.js";
import { queryState, settings } from "./reader.js";

function typedAt({ view, pos, explicit }: CompletionContext): Completions | undefined {
  const typed = view && queryState(view)?.answer({ parts: ["completions"], cursor: pos }).completions;
  // A menu after every space would be in the way of plain typing.
  return typed && (explicit || typed.prefix !== "" || typed.field !== null) ? typed : undefined;
}

function result({ start, end }: Completions, items: Completions["items"]): CompletionResult {
  const options = items.map(({ label, text, kind, detail }) => ({
    label: kind === "key" ? `${label}:` : label,
    type: kind,
    detail: detail ?? undefined,
    apply(view: EditorView, completion: Completion, from: number, to: number): void {
      view.dispatch({
        ...insertCompletionText(view.state, text, from, to),
        annotations: pickedCompletion.of(completion),
      });
    },
  }));
  return { from: start, to: end, options, filter: false };
}

function configured(context: CompletionContext): CompletionResult | null {
  const typed = typedAt(context);
  if (!typed) return null;
  // Unasked, an operator is offered only to one who types it in its own case.
  const isWelcome = ({ kind, label }: Completions["items"][number]): boolean =>
    context.explicit ||
    kind === "value" ||
    (typed.prefix !== "" &&
      label !== typed.prefix &&
      (kind !== "operator" || label.startsWith(typed.prefix)));
  return result(typed, typed.items.filter(isWelcome));
}

async function suggested(context: CompletionContext): Promise<CompletionResult | null> {
  const { suggest } = context.state.facet(settings);
  const typed = suggest && typedAt(context);
  if (!typed) return null;
  const controller = new AbortController();
  context.addEventListener("abort", () => controller.abort(), { onDocChange: true });
  try {
    const values = await suggest({ field: typed.field, prefix: typed.prefix, signal: controller.signal });
    // Anything but lower case letters and digits could be syntax, a keyword or an alias.
    const literal = (value: string): string =>
      !typed.quoted && /^[\p{Ll}\p{N}]+$/u.test(value) ? value : `"${value.replace(/["“”\\]/g, "\\$&")}"`;
    return result(
      typed,
      values.map((value) => ({ label: value, text: literal(value), kind: "value", detail: null })),
    );
  } catch (error) {
    if (!controller.signal.aborted) console.error("querybox: suggestions failed", error);
    return null;
  }
}

/**
 * Nothing is selected until an arrow key says so, which leaves Enter to submit the search.
 * @internal
 */
export const completion: Extension = autocompletion({
  override: [configured, suggested],
  icons: false,
  selectOnOpen: false,
  activateOnCompletion: ({ type }) => type === "key",
});
