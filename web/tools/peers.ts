// Times Lezer, and querybox as WebAssembly, on the work that standard input describes as JSON.

import { json } from "node:stream/consumers";

import { TreeFragment } from "@lezer/common";

import { Querybox } from "../src/index.js";
import { parser } from "./lezer.js";

interface Work {
  /** As many as the native contestants get. */
  rounds: number;
  sets: string[][];
  /** Texts, each with the places where a letter is typed and then deleted. */
  edits: { text: string; places: number[] }[];
}

/** The best nanoseconds an item for each contestant, over rounds that take them in turn. */
function race(items: number, contestants: (() => void)[]): number[] {
  const best = contestants.map(() => Infinity);
  for (let round = 0; round < work.rounds; round++) {
    contestants.forEach((run, index) => {
      const start = performance.now();
      run();
      best[index] = Math.min(best[index] ?? Infinity, ((performance.now() - start) * 1e6) / items);
    });
  }
  return best;
}

function typing({ text, places }: Work["edits"][number]): number[] {
  // The texts are made beforehand, so that only the parser's work is timed.
  const typed = places.map((at) => [text.slice(0, at), text.slice(at)].join("x"));
  let fragments = TreeFragment.addTree(parser.parse(text));
  const change = (next: string, at: number, removed: number): void => {
    fragments = TreeFragment.applyChanges(fragments, [
      { fromA: at, toA: at + removed, fromB: at, toB: at + 1 - removed },
    ]);
    fragments = TreeFragment.addTree(parser.parse(next, fragments), fragments);
  };
  const run = (): void =>
    places.forEach((at, index) => {
      change(typed[index] ?? "", at, 0);
      change(text, at, 1);
    });
  const draft = querybox.document(text);
  const ours = (): void =>
    places.forEach((at) => {
      draft.edit([{ start: at, end: at, text: "x" }]);
      draft.edit([{ start: at, end: at + 1, text: "" }]);
    });
  return race(places.length * 2, [run, ours]);
}

const work = (await json(process.stdin)) as Work;
const querybox = await Querybox.load({ wasm: new URL("../querybox.wasm", import.meta.url) });
const parsing = (set: string[]): number[] =>
  race(set.length, [
    () => set.forEach((text) => parser.parse(text)),
    () => set.forEach((text) => querybox.isWellFormed(text)),
  ]);
console.log(JSON.stringify({ sets: work.sets.map(parsing), edits: work.edits.map(typing) }));
