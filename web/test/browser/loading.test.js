// What the box loads, and when.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";

import { browsers, html, SCRIPT } from "./browsers.js";

const box = (attributes) => `${SCRIPT}<query-box ${attributes}><input id="q"></query-box>`;
const { inChromium } = await browsers({
  "/french.html": html(box(""), 'lang="fr"'),
  "/unknown-field.html": html(box('field="all_fields"')),
  "/misspelt.html": html(box('config="/misspelt.toml"')),
  "/misspelt.toml": '[fields.title]\nlable = "Title"',
  "/bad-filter.html": html(box('config="/bad-filter.toml"')),
  "/bad-filter.toml": '[fields.title]\n[filters]\nopen = "acess:open"',
});

const loaded = (page) =>
  page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
const hasWhole = async (page) => (await loaded(page)).some((url) => url.endsWith("/querybox.wasm"));

inChromium("all that a page loads is at most 160 KB gzipped", async (page) => {
  await page.open("/french.html");
  await page.keyboard.type("title:dune AND (herbert OR");
  const files = await loaded(page);
  const sizes = await Promise.all(
    files.map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer(), { level: 9 }).length),
  );
  const total = sizes.reduce((sum, size) => sum + size);
  console.log(`The box loads ${total} bytes gzipped.`);
  assert.ok(total <= 160_000 && total > 50_000, `${files}: ${sizes}`);
});

inChromium("the whole module comes only for what the small one cannot answer", async (page) => {
  await page.open("/unknown-field.html");
  await page.keyboard.type("ti:a");
  const answer = (options) => page.$eval("query-box", ({ state }, options) => state.answer(options), options);
  assert.equal((await answer({ parts: ["keys"] })).keys[0].field, "title");
  assert.equal(await hasWhole(page), false);
  assert.match((await answer({ parts: ["brackets"], cursor: 9 })).error.message, /^cursor: this lies past/);
  assert.equal(await hasWhole(page), true);
});

inChromium("a wrong configuration is refused with its cause", async (page) => {
  await page.visit("/misspelt.html");
  const cause = await page.$eval("query-box", ({ ready }) => ready.catch(({ message }) => message));
  assert.equal(cause, "fields.title.lable: unknown key `lable`; did you mean `label`?");
  await page.settles(() => page.errors.length, 1);
  page.errors.pop();
});

inChromium("a wrong setting for the engine is reported once the whole module has loaded", async (page) => {
  await page.open("/bad-filter.html");
  await page.keyboard.type("title:a");
  await page.shows(".qb-pill", ["title:a"]);
  await page.keyboard.type("* b*");
  await page.settles(() => page.errors.length > 0, true);
  assert.match(page.errors.splice(0)[0], /stays a plain input/);
  await page.keyboard.type("c");
  await page.holds("title:a* b*c");
  await page.shows(".qb-pill", []);
});
