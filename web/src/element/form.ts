// What makes an editor behave as a form's text input does.

import { EditorState, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

export function oneLine(text: string): string {
  return text.replace(/[\r\n\u2028\u2029]+/g, " ");
}

/** Turns every line break into a space, however it arrives. */
export const singleLine: Extension = [
  EditorView.clipboardInputFilter.of(oneLine),
  EditorState.transactionFilter.of((transaction) => {
    const { newDoc } = transaction;
    if (newDoc.lines === 1) return transaction;
    const breaks = Array.from({ length: newDoc.lines - 1 }, (_, index) => newDoc.line(index + 1).to);
    return [
      transaction,
      { changes: breaks.map((from) => ({ from, to: from + 1, insert: " " })), sequential: true },
    ];
  }),
];

/** Submits the input's form as Enter in the input would: through its first submit button. */
export function submit(input: HTMLInputElement): boolean {
  const button = [...(input.form?.elements ?? [])].find(
    (control) => (control as HTMLButtonElement).type === "submit",
  );
  if (button) (button as HTMLButtonElement).click();
  else input.form?.requestSubmit();
  return true;
}

/** The input's accessible name, which cannot be referred to from inside a shadow root. */
export function labelOf(input: HTMLInputElement): string {
  const root = input.getRootNode() as Document | ShadowRoot;
  const referred = input
    .getAttribute("aria-labelledby")
    ?.split(/\s+/)
    .map((id) => root.getElementById(id));
  const text = (elements: Iterable<Element | null> | null | undefined): string =>
    [...(elements ?? [])]
      .map((it) => it?.textContent ?? "")
      .join(" ")
      .trim();
  return (
    text(referred) || input.ariaLabel || text(input.labels) || input.title || input.placeholder || "Search"
  );
}
