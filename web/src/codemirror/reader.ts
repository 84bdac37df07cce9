// Keeps a querybox document in step with the editor, and draws what it says.

import { Facet } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";

import type { Suggest } from "../completion.js";
import type { Answer, Diagnostic, Edit, Options, Range } from "../protocol.js";
import type { Querybox, QueryDocument } from "../querybox.js";
import { outermostKeys, type QueryState } from "../state.js";

export interface ExtensionOptions {
  /** The language of messages, such as `sv`. */
  locale?: string;
  /** Where to look for words that have no key. */
  field?: string;
  suggest?: Suggest;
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
    const { field, locale } = this.view.state.facet(settings);
    return this.#document.answer({ field, locale, ...options });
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

    this.pills = Decoration.set(
      outermostKeys(answer, range).map(({ start, end, ambiguous }) =>
        (ambiguous ? AMBIGUOUS : PILL).range(start, end),
      ),
    );
  }
}

/** A pill is isolated, so that a number after right-to-left text in it is not drawn into it. */
const pill = (className: string): Decoration =>
  Decoration.mark({ class: className, attributes: { dir: "auto" }, bidiIsolate: null });
const [PILL, AMBIGUOUS] = [pill("qb-pill"), pill("qb-pill qb-ambiguous")];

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
  provide: (plugin) => {
    const pills = (view: EditorView): DecorationSet => view.plugin(plugin)?.pills ?? Decoration.none;
    return [EditorView.outerDecorations.of(pills), EditorView.bidiIsolatedRanges.of(pills)];
  },
});
