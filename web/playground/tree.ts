// Draws the syntax tree of a box, with the part that its last edit reparsed.

import type { QueryBoxElement } from "../src/element.js";
import { make } from "./dom.js";
import { say } from "./words.js";

const MOST_ROWS = 300;

export function treeRows(box: QueryBoxElement): HTMLElement[] {
  const { state, value } = box;
  if (!state) return [];
  const nodes = state.answer({ parts: ["nodes"] }).nodes ?? [];
  const isWrong = (start: number, end: number): boolean =>
    state.diagnostics.some(
      (found) => found.severity === "error" && !found.unfinished && found.start <= end && start <= found.end,
    );
  const rows = nodes.slice(0, MOST_ROWS).map(({ kind, depth, start, end, token, error }) => {
    const row = make("div", error ? `⚠ ${kind}` : kind, token ? make("bdi", value.slice(start, end)) : "");
    row.style.setProperty("--depth", String(depth));
    row.classList.toggle(isWrong(start, end) ? "error" : "unfinished", error);
    row.classList.toggle("reparsed", depth > 0 && start >= state.reparsed.start && end <= state.reparsed.end);
    return row;
  });
  return nodes.length > MOST_ROWS ? [...rows, make("div", say("more", nodes.length - MOST_ROWS))] : rows;
}
