// The colours. Each is a CSS variable, with a default for light pages and one for dark.

import { EditorView } from "@codemirror/view";

const colour = (name: string, light: string, dark: string): string =>
  `var(--qb-${name}, light-dark(${light}, ${dark}))`;
const wavy = (tint: string): Record<string, string> => ({
  backgroundImage: "none",
  paddingBottom: "0",
  textDecoration: `underline wavy ${tint}`,
  textDecorationSkipInk: "none",
});

const key = colour("key", "#0b5cad", "#8cc4ff");
const muted = colour("muted", "#5b6370", "#a6aebb");
const error = colour("error", "#b9231c", "#ff9a92");
const border = colour("border", "#858c98", "#737c8c");
const pill = colour("pill", "#e6f0fc", "#1d3350");

/** @internal */
export const theme = EditorView.baseTheme({
  ".qb-key, .qb-key-operator, .qb-alias": { color: key, fontWeight: "600" },
  ".qb-operator": { color: colour("operator", "#8230b5", "#dcaeff"), fontWeight: "600" },
  ".qb-phrase": { color: colour("phrase", "#17692f", "#8fdca2") },
  ".qb-wildcard, .qb-suffix": { color: colour("wildcard", "#8f4a00", "#ffc27a") },
  ".qb-bracket, .qb-error": { color: muted },
  ".qb-matching": { outline: `1px solid ${border}`, borderRadius: "2px" },
  ".qb-pill, .qb-alias": {
    background: pill,
    borderRadius: "0.4em",
    padding: "0.12em 0.3em",
    boxDecorationBreak: "clone",
    WebkitBoxDecorationBreak: "clone",
  },
  ".qb-ambiguous": { background: "none", outline: `1px dashed ${border}`, outlineOffset: "-1px" },
  "&.cm-editor .cm-lintRange-error": wavy(error),
  "&.cm-editor .cm-lintRange-warning": wavy(colour("warning", "#8f5c00", "#f2c55c")),
  "&.cm-editor .cm-lintRange-hint": {
    backgroundImage: "none",
    paddingBottom: "0",
    borderBottom: `2px dotted ${muted}`,
  },
  "&.cm-editor .cm-tooltip": {
    color: colour("text", "#1b1f27", "#e8ebf0"),
    background: colour("background", "#ffffff", "#171b22"),
    border: `1px solid ${border}`,
    borderRadius: "0.5em",
    overflow: "hidden",
  },
  "&.cm-editor .cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "inherit", maxHeight: "24em" },
  "&.cm-editor .cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "0.35em 0.7em" },
  "&.cm-editor .cm-tooltip-autocomplete ul li[aria-selected]": { background: pill, color: key },
  "&.cm-editor .cm-completionDetail": { color: muted, fontStyle: "normal", marginInlineStart: "1em" },
});
