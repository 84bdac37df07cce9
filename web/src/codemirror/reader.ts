// Keeps a querybox document in step with the editor, and draws what it says.

import { Facet } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";

import type { Answer, Diagnostic, Edit, Options, Range } from "../protocol.js";
import type { Querybox, QueryDocument } from "../querybox.js";

/** Gives an application's own values for what is being typed. They are quoted where needed. */
export type Suggest = (typed: {
  field: string | null;
  prefix: string;
  signal: AbortSignal;
}) => Promise<string[]> | string[];

export interface ExtensionOptions {
  /** The key of the terms that name none. */
  field?: string;
  suggest?: Suggest;
}

/** What querybox knows of an editor's text. */
export interface QueryState {
  readonly diagnostics: readonly Diagnostic[];
  /** What the last change caused to be reparsed. */
  readonly reparsed: Range;
  /** Answers a request about the text. */
  answer(options?: Options): Answer;
}

/** The state of an editor that has the extension. */
export function queryState(view: EditorView): QueryState | null {
  return view.plugin(reader);
}

interface Settings extends ExtensionOptions {
  querybox: Querybox;
}

/** @internal */
export const settings = Facet.define<Settings, Settings>({ combine: (values) => values[0] as Settings });

class Reader implements QueryState {
  diagnostics: readonly Diagnostic[] = [];
  reparsed: Range;
  marks: DecorationSet = Decoration.none;
  pills: DecorationSet = Decoration.none;
  #document: QueryDocument;

  constructor(private readonly view: EditorView) {
    this.#document = this.#open();
    this.reparsed = { start: 0, end: view.state.doc.length };
    this.#draw();
  }

  answer(options: Options = {}): Answer {
    return this.#document.answer({ field: this.view.state.facet(settings).field, ...options });
  }

  update(update: ViewUpdate): void {
    const reconfigured = update.startState.facet(settings) !== update.state.facet(settings);
    if (reconfigured) {
      this.#document.free();
      this.#document = this.#open();
    } else if (update.docChanged) {
      this.reparsed = this.#apply(update);
    }
    if (
      reconfigured ||
      update.docChanged ||
      update.selectionSet ||
      update.viewportChanged ||
      update.focusChanged
    )
      this.#draw();
  }

  destroy(): void {
    this.#document.free();
  }

  #open(): QueryDocument {
    return this.view.state.facet(settings).querybox.document(this.view.state.doc.toString());
  }

  #apply(update: ViewUpdate): Range {
    const edits: Edit[] = [];
    update.changes.iterChanges((start, end, _from, _to, text) =>
      edits.push({ start, end, text: text.toString() }),
    );
    // A change may split a surrogate pair or complete one, which no edit of characters can say.
    const hasHalf = edits.some(({ text }) => /\p{Surrogate}/u.test(text));
    const splits = (at: number): boolean =>
      /[\uDC00-\uDFFF]/.test(update.startState.doc.sliceString(at, at + 1));
    const isWhole = !hasHalf && !edits.some(({ start, end }) => splits(start) || splits(end));
    return isWhole ? this.#document.edit(edits) : this.#document.setText(update.state.doc.toString());
  }

  #draw(): void {
    const { state, visibleRanges, hasFocus } = this.view;
    const whole = (at: number): number =>
      at - Number(at > 0 && (state.doc.sliceString(at - 1, at + 1).codePointAt(0) ?? 0) > 0xffff);
    const range = {
      start: whole(visibleRanges[0]?.from ?? 0),
      end: whole(visibleRanges.at(-1)?.to ?? state.doc.length),
    };
    const answer = this.answer({
      parts: ["diagnostics", "highlights", "keys", "brackets"],
      cursor: whole(state.selection.main.head),
      range,
    });
    this.diagnostics = answer.diagnostics ?? [];

    const coloured = (answer.highlights ?? []).filter(({ tag }) => tag !== "text");
    const marks = coloured.map(({ start, end, tag }) => mark(`qb-${tag}`).range(start, end));
    const brackets = hasFocus ? (answer.brackets ?? []) : [];
    this.marks = Decoration.set(
      marks.concat(brackets.map(({ start, end }) => mark("qb-matching").range(start, end))),
      true,
    );

    let outerEnd = range.start;
    const outermost = (answer.keys ?? []).filter(
      ({ end, start }) => end > outerEnd && start < range.end && (outerEnd = end),
    );
    this.pills = Decoration.set(
      outermost.map(({ start, end, ambiguous }) =>
        mark(ambiguous ? "qb-pill qb-ambiguous" : "qb-pill").range(start, end),
      ),
    );
  }
}

const marks = new Map<string, Decoration>();

function mark(className: string): Decoration {
  const decoration = marks.get(className) ?? Decoration.mark({ class: className });
  marks.set(className, decoration);
  return decoration;
}

/** @internal */
export const reader = ViewPlugin.fromClass(Reader, {
  decorations: (plugin) => plugin.marks,
  // Outside all other marks, so that none of them cuts a pill in two.
  provide: (plugin) =>
    EditorView.outerDecorations.of((view) => view.plugin(plugin)?.pills ?? Decoration.none),
});
