// Turns a text and what querybox says of it into runs of letters with classes.

import type { Answer, Range } from "../protocol.js";
import { outermostKeys } from "../state.js";

export type Mark = Range & { name: string };

/** A span, with its classes and its text or the spans inside it. */
export type Run = [classes: string, content: string | Run[]];

/** All of `text` in two levels of runs, with colours, pills and `underlines` inside `range`. */
export function marked(text: string, answer: Answer, underlines: Mark[], range: Range): Run[] {
  const colours = (answer.highlights ?? [])
    .filter(({ tag }) => tag !== "text")
    .map((span) => ({ ...span, name: `qb-${span.tag}` }));
  const brackets = (answer.brackets ?? []).map((range) => ({ ...range, name: "qb-matching" }));
  const names = new Array<string>(range.end - range.start).fill("");
  for (const { start, end, name } of [...colours, ...brackets, ...underlines]) {
    for (let at = Math.max(start, range.start); at < Math.min(end, range.end); at++)
      names[at - range.start] += ` ${name}`;
  }
  const letters = (start: number, end: number): Run[] => {
    const runs: Run[] = [];
    for (let from = start, to = start + 1; from < end; to++) {
      const name = names[from - range.start] ?? "";
      if (to < end && names[to - range.start] === name) continue;
      runs.push([name.trim(), text.slice(from, to)]);
      from = to;
    }
    return runs;
  };
  const runs: Run[] = [["", [["", text.slice(0, range.start)]]]];
  let done = range.start;
  for (const key of outermostKeys(answer, range)) {
    const [start, end] = [Math.max(key.start, done), Math.min(key.end, range.end)];
    runs.push(
      ["", letters(done, start)],
      [key.ambiguous ? "qb-pill qb-ambiguous" : "qb-pill", letters(start, end)],
    );
    done = end;
  }
  return [...runs, ["", [...letters(done, range.end), ["", text.slice(range.end)]]]];
}
