// What the element and the CodeMirror extension both tell of their text.

import type { Answer, Diagnostic, Options, Range } from "./protocol.js";

/** What querybox knows of the text in a box. */
export interface QueryState {
  readonly diagnostics: readonly Diagnostic[];
  /** What the last change caused to be reparsed. */
  readonly reparsed: Range;
  /** Answers a request about the text. */
  answer(options?: Options): Answer;
}

/**
 * The keys that lie inside no other, and that reach into `range`. Each is drawn as a pill.
 * @internal
 */
export function outermostKeys({ keys = [] }: Answer, range: Range): NonNullable<Answer["keys"]> {
  let outerEnd = range.start;
  return keys.filter(({ start, end }) => end > outerEnd && start < range.end && (outerEnd = end));
}
