// Times keystrokes in a <query-box> in Chromium, and watches its memory over 100,000 edits.

import { launchChromium, serve } from "./site.js";

const PAGE = `<script type="module" src="/package/query-box.js"></script><query-box><input></query-box>`;
const term = (n: number): string =>
  [`word${n}`, "OR", `title:name${n}`, `"a phrase"`, `(a${n}`, `-b${n})`][n % 6] ?? "";
const QUERIES = {
  usual: `title:dune AND (herbert OR "frank h") year:1965-1985`,
  "1,000 terms": Array.from({ length: 1200 }, (_, n) => term(n)).join(" "),
};

const { server, url } = await serve(0, undefined, { "/bench.html": PAGE });
const browser = await launchChromium();
const page = await browser.newPage();
await page.addInitScript(() => {
  const instantiate = WebAssembly.instantiate.bind(WebAssembly);
  const watched = async (bytes: BufferSource, imports: WebAssembly.Imports): Promise<unknown> => {
    const made = await instantiate(bytes, imports);
    Object.assign(globalThis, { wasmMemory: made.instance.exports.memory });
    return made;
  };
  Object.assign(WebAssembly, { instantiate: watched });
});
await page.goto(`${url}/bench.html`);
await page.evaluate(async () => document.querySelector("query-box")?.ready);

/** Types and deletes a letter. Gives the mean milliseconds in our plugin, and in all the update. */
function type([text, count]: readonly [string, number]): number[] {
  const box = document.querySelector("query-box");
  // The plugin's own members, which are no part of its public type.
  const plugin = box?.state as unknown as {
    view: import("@codemirror/view").EditorView;
    update(update: unknown): void;
  };
  if (box) box.value = text;
  const update = plugin.update.bind(plugin);
  let ours = 0;
  plugin.update = (change): void => {
    const start = performance.now();
    update(change);
    ours += performance.now() - start;
  };
  const [start, at] = [performance.now(), text.length - 3];
  for (let n = 0; n < count; n++)
    plugin.view.dispatch({ changes: n % 2 ? { from: at, to: at + 1 } : { from: at, insert: "1" } });
  const all = performance.now() - start;
  plugin.update = update;
  return [ours / count, all / count];
}

console.log("| query | our code, ms a keystroke | with CodeMirror's update |\n| --- | --- | --- |");
for (const [name, text] of Object.entries(QUERIES)) {
  await page.evaluate(type, [text, 200] as const);
  const times = await page.evaluate(type, [text, 1000] as const);
  console.log(`| ${name} | ${times.map((ms) => ms.toFixed(2)).join(" | ")} |`);
}

const devtools = await page.context().newCDPSession(page);
for (const edits of [10_000, 90_000]) {
  await page.evaluate(type, [QUERIES.usual, edits] as const);
  await devtools.send("HeapProfiler.collectGarbage");
  const heap = (await devtools.send("Runtime.getHeapUsage")).usedSize;
  const wasm = await page.evaluate(
    () => (globalThis as unknown as { wasmMemory: WebAssembly.Memory }).wasmMemory.buffer.byteLength,
  );
  console.log(
    `After ${edits} more edits: WebAssembly memory ${(wasm / 1e6).toFixed(1)} MB, JavaScript heap ${(heap / 1e6).toFixed(1)} MB`,
  );
}
await browser.close();
server.close();
