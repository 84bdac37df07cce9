import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const project = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const read = (path) => readFileSync(project(path), "utf8");

/** The native command's answers to requests. */
export function native(args, requests) {
  const command = process.env.QUERYBOX_COMMAND ?? project("target/debug/querybox");
  const input = requests.map((request) => `${JSON.stringify(request)}\n`).join("");
  return execFileSync(command, [...args, "batch"], { input, encoding: "utf8", maxBuffer: 1 << 28 })
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** A seeded source of whole numbers below a bound. */
export function random(seed) {
  return (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * bound);
  };
}

const PIECES = [
  ...' ()（）"“”«»\\:=<+-!~^*?[]{},$é物😀\n\u00a0',
  " ",
  " ",
  "moss",
  "Fern",
  "die",
  "1990",
  "2014-06",
  " AND ",
  " OR ",
  "NOT ",
  " TO ",
  "title:",
  "Title: ",
  "titel:",
  "FÖRF:",
  "fo\u0308rf:",
  "year:",
  "added:",
  "price:",
  "language:",
  "inSwedish",
];

export const jumble = (pick, most) =>
  Array.from({ length: pick(most + 1) }, () => PIECES[pick(PIECES.length)]).join("");
