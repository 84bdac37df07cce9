// Shows diagnostics, offers their fixes, and announces them to screen readers.

import { type Diagnostic as LintDiagnostic, linter } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap, ViewPlugin, type ViewUpdate } from "@codemirror/view";

import type { Diagnostic, Fix } from "../protocol.js";
import { queryState } from "./reader.js";

/** How long typing must pause before a screen reader is told. */
const PAUSE_MS = 500;

/** Applies a fix of the editor's present text, as one step to undo. */
export function applyFix(view: EditorView, fix: Fix): void {
  if (view.state.readOnly) return;
  const changes = view.state.changes(
    fix.edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text })),
  );
  view.dispatch({ changes, selection: view.state.selection.map(changes, 1), userEvent: "input.fix" });
  view.focus();
}

/**
 * Whether the searcher is still typing what the diagnostic is about.
 * @internal
 */
export function isPending(view: EditorView, diagnostic: Diagnostic): boolean {
  return diagnostic.unfinished && view.hasFocus && view.state.selection.main.head >= diagnostic.start;
}

function toLint(view: EditorView, diagnostic: Diagnostic): LintDiagnostic {
  const { doc } = view.state;
  const pending = isPending(view, diagnostic);
  const action = (fix: Fix) => ({
    name: fix.label,
    apply: () => view.state.doc === doc && applyFix(view, fix),
  });
  return {
    from: diagnostic.start,
    to: diagnostic.end,
    severity: pending ? "hint" : diagnostic.severity,
    markClass: pending ? "qb-unfinished" : undefined,
    message: diagnostic.message,
    actions: diagnostic.fixes.map(action),
  };
}

function current(view: EditorView): readonly Diagnostic[] {
  return queryState(view)?.diagnostics ?? [];
}

/** Applies the first fix of the diagnostic at the cursor, or else of the first that has one. */
function fixAtCursor(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  const fixable = current(view).filter(({ fixes }) => fixes.length > 0);
  const fix = (fixable.find(({ start, end }) => start <= head && head <= end) ?? fixable[0])?.fixes[0];
  if (fix) applyFix(view, fix);
  return fix !== undefined;
}

const announcer = ViewPlugin.define((view) => {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let announced = "";
  const announce = (): void => {
    const words = queryState(view)?.answer({ parts: ["guide"] }).guide?.words;
    const text = current(view)
      .slice(0, 3)
      .map((found) => `${words?.[isPending(view, found) ? "unfinished" : found.severity]}: ${found.message}`)
      .join(" ");
    if (text !== announced && !view.composing) {
      announced = text;
      view.dispatch({ effects: EditorView.announce.of(text || (words?.no_problems ?? "")) });
    }
  };
  return {
    update(update: ViewUpdate): void {
      if (!update.docChanged) return;
      clearTimeout(timer);
      timer = setTimeout(announce, PAUSE_MS);
    },
    destroy: (): void => clearTimeout(timer),
  };
});

/** @internal */
export const diagnostics: Extension = [
  linter((view) => current(view).map((diagnostic) => toLint(view, diagnostic)), {
    delay: 0,
    needsRefresh: (update) =>
      update.selectionSet || update.focusChanged || update.transactions.some((change) => change.reconfigured),
  }),
  keymap.of([{ key: "Mod-.", run: fixAtCursor }]),
  announcer,
];
