// The CodeMirror 6 extension.

import type { Extension } from "@codemirror/state";

import { completion } from "./codemirror/completion.js";
import { diagnostics } from "./codemirror/diagnostics.js";
import { type ExtensionOptions, reader, settings } from "./codemirror/reader.js";
import { theme } from "./codemirror/theme.js";
import type { Querybox } from "./querybox.js";

export { applyFix } from "./codemirror/diagnostics.js";
export { type ExtensionOptions, queryState } from "./codemirror/reader.js";
export type { Suggest } from "./completion.js";
export type { QueryState } from "./state.js";

/** Highlighting, pills, bracket matching, diagnostics with fixes, and completion. */
export function queryboxExtension(querybox: Querybox, options: ExtensionOptions = {}): Extension {
  const { error } = querybox.answer({ query: "", field: options.field, parts: [] });
  if (error) throw new Error(error.message);
  return [settings.of({ querybox, ...options }), reader, diagnostics, completion, theme];
}
