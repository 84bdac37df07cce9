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

import { type Item, keepingTheRest, ownItems, suggestedItems } from "../completion.js";
import type { Completions } from "../protocol.js";
import { queryState, settings } from "./reader.js";

function typedAt({ view, pos, explicit }: CompletionContext): Completions | undefined {
  const typed = view && queryState(view)?.answer({ parts: ["completions"], cursor: pos }).completions;
  // A menu after every space would be in the way of plain typing.
  return typed && (explicit || (typed.value ?? typed).prefix !== "" || typed.field !== null)
    ? typed
    : undefined;
}

function result([first, ...rest]: Item[]): CompletionResult | null {
  if (!first) return null;
  const options = [first, ...rest].map((item) => ({
    label: item.label,
    type: item.kind,
    detail: item.detail ?? undefined,
    apply(view: EditorView, completion: Completion, start: number, end: number): void {
      const { doc, selection } = view.state;
      const edit = keepingTheRest({ ...item, start, end }, doc.toString(), selection.main.head);
      view.dispatch({
        ...insertCompletionText(view.state, edit.text, edit.start, edit.end),
        annotations: pickedCompletion.of(completion),
      });
    },
  }));
  return { from: first.start, to: first.end, options, filter: false };
}

function configured(context: CompletionContext): CompletionResult | null {
  const typed = typedAt(context);
  return typed ? result(ownItems(typed, context.explicit)) : null;
}

async function suggested(context: CompletionContext): Promise<CompletionResult | null> {
  const { suggest } = context.state.facet(settings);
  const typed = suggest && typedAt(context);
  if (!typed) return null;
  const controller = new AbortController();
  context.addEventListener("abort", () => controller.abort(), { onDocChange: true });
  return result(await suggestedItems(typed, suggest, controller.signal));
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
