// Times keystrokes in a <query-box> in Chromium, and watches its memory over many edits.

import { launchChromium, serve } from "./site.js";

const PAGE = `<script type="module" src="/package/query-box.js"></script><query-box><input size="80"></query-box>`;
const term = (n: number): string =>
  [`word${n}`, "OR", `title:name${n}`, `"a phrase"`, `(a${n}`, `-b${n})`][n % 6] ?? "";
const QUERIES = {
  usual: `title:dune AND (herbert OR "frank h") year:1965-1985`,
  "1,000 terms": Array.from({ length: 1200 }, (_, n) => term(n)).join(" "),
};

const { server, url } = await serve(0, undefined, { "/bench.html": PAGE });
const browser = await launchChromium();
const page = await browser.newPage();
await page.goto(`${url}/bench.html`);
await page.evaluate(async () => document.querySelector("query-box")?.ready);

/** Types and deletes a letter. Gives the median and the 95th percentile in milliseconds, with the browser's own edit and layout. */
async function type([text, count]: readonly [string, number]): Promise<number[]> {
  const input = document.querySelector("input") as HTMLInputElement;
  input.value = text;
  input.focus();
  input.setSelectionRange(text.length - 3, text.length - 3);
  await new Promise((done) => setTimeout(done, 500));
  const times = Array.from({ length: count }, (_, n) => {
    const start = performance.now();
    document.execCommand(n % 2 ? "delete" : "insertText", false, "1");
    document.body.getBoundingClientRect();
    return performance.now() - start;
  });
  return [0.5, 0.95].map((share) => times.sort((a, b) => a - b)[Math.floor(count * share)] ?? NaN);
}

console.log("| query | ms a keystroke | 95th percentile |\n| --- | --- | --- |");
for (const [name, text] of Object.entries(QUERIES)) {
  await page.evaluate(type, [text, 200] as const);
  const times = await page.evaluate(type, [text, 600] as const);
  console.log(`| ${name} | ${times.map((ms) => ms.toFixed(1)).join(" | ")} |`);
}

const devtools = await page.context().newCDPSession(page);
for (const edits of [2000, 18_000]) {
  await page.evaluate(type, [QUERIES.usual, edits] as const);
  await devtools.send("HeapProfiler.collectGarbage");
  const heap = (await devtools.send("Runtime.getHeapUsage")).usedSize;
  console.log(`After ${edits} more edits, the JavaScript heap is ${(heap / 1e6).toFixed(1)} MB.`);
}
await browser.close();
server.close();
