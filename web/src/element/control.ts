// What is done to the site's own control: edits that undo knows of, and hearing of a script's changes.

import type { Edit } from "../protocol.js";
import type { Control } from "./dom.js";

/** Makes `edits` as one step of typing, so that undo takes it back and the page gets an `input` event. */
export function applyEdits(control: Control, edits: readonly Edit[]): void {
  const [first, last, { value }] = [edits[0], edits.at(-1), control];
  if (!first || !last || control.readOnly) return;
  const text = edits
    .map((edit, index) => value.slice(edits[index - 1]?.end ?? edit.start, edit.start) + edit.text)
    .join("");
  // The browser would cut off what does not fit, and leave a broken query.
  const fits =
    control.maxLength < 0 || value.length - (last.end - first.start) + text.length <= control.maxLength;
  control.focus();
  control.setSelectionRange(first.start, last.end);
  // No newer call keeps the browser's undo history.
  if (fits && document.execCommand(text === "" ? "delete" : "insertText", false, text)) return;
  control.setRangeText(text, first.start, last.end, "end");
  control.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Calls `changed` when a script sets the value, which fires no event. React's own hook on it stays in force. */
export function watchValue(control: Control, changed: () => void, signal: AbortSignal): void {
  const own = Object.getOwnPropertyDescriptor(control, "value");
  const inner =
    own ??
    Object.getOwnPropertyDescriptor(
      (control.localName === "input" ? HTMLInputElement : HTMLTextAreaElement).prototype,
      "value",
    );
  if (!inner?.set || !inner.configurable) return;
  const set = (value: unknown): void => {
    inner.set?.call(control, value);
    if (!signal.aborted) changed();
  };
  Object.defineProperty(control, "value", { ...inner, set });
  signal.addEventListener("abort", () => {
    if (Object.getOwnPropertyDescriptor(control, "value")?.set !== set) return;
    if (own) Object.defineProperty(control, "value", own);
    else Reflect.deleteProperty(control, "value");
  });
}
