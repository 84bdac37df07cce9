// The diagnostics under the box, with a button for each fix.

import type { EditorView } from "@codemirror/view";

import { applyFix, isPending } from "../codemirror/diagnostics.js";
import { queryState } from "../codemirror/reader.js";

/** More than this would push the page's results out of sight. */
const MOST = 3;
const RANKS = ["error", "warning", "hint"];

export class Messages {
  static readonly ID = "messages";
  readonly element = Object.assign(document.createElement("div"), { id: Messages.ID });
  #shown = "";
  #view?: EditorView;

  constructor() {
    this.element.part.add("messages");
    // A click on a fix must not take the focus, which would redraw the button from under it.
    this.element.addEventListener(
      "mousedown",
      (event) => event.target instanceof HTMLButtonElement && event.preventDefault(),
    );
  }

  /** Shows the editor's gravest diagnostics, and `invalid`, the form's own complaint. */
  show(view: EditorView, invalid?: string): void {
    const all = [...(queryState(view)?.diagnostics ?? [])];
    const diagnostics = all
      .sort((a, b) => RANKS.indexOf(a.severity) - RANKS.indexOf(b.severity))
      .slice(0, MOST);
    const shown = JSON.stringify([invalid, diagnostics]);
    if (shown !== this.#shown || view !== this.#view) {
      [this.#shown, this.#view] = [shown, view];
      const rows = diagnostics.map(({ message, fixes }) => {
        const buttons = fixes.map((fix) =>
          Object.assign(document.createElement("button"), {
            type: "button",
            textContent: fix.label,
            onclick: () => applyFix(view, fix),
          }),
        );
        return row(message, buttons);
      });
      this.element.replaceChildren(...rows, ...(invalid ? [row(invalid, [])] : []));
    }
    // The rows stay when only the focus moves, so that Tab can reach their buttons.
    diagnostics.forEach((it, index) =>
      this.element.children[index]?.setAttribute("class", isPending(view, it) ? "unfinished" : it.severity),
    );
  }
}

function row(message: string, buttons: HTMLElement[]): HTMLElement {
  const paragraph = Object.assign(document.createElement("p"), { className: "error" });
  const text = document.createElement("span");
  // Messages put the searcher's own words between backticks.
  text.append(
    ...message
      .split("`")
      .map((part, index) =>
        index % 2 ? Object.assign(document.createElement("bdi"), { textContent: part }) : part,
      ),
  );
  paragraph.append(text, ...buttons);
  return paragraph;
}
