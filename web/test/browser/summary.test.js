// The summary's fragment in pages like a site's.
// With QUERYBOX_SCREENSHOTS set to a folder, each page is also saved there to be looked at.

import assert from "node:assert/strict";

import axe from "axe-core";

import { Querybox } from "../../dist/index.js";
import { read } from "../support.js";
import { browsers, html } from "./browsers.js";

const querybox = await Querybox.load();
const fragment = (locale) =>
  querybox.answer({
    query: 'titel:dune author:עגנון (year>1990 -"science fiction"',
    parts: ["summary_html"],
    link: "/done.html?q={query}",
    alternatives: [
      { label: "Only “dune”", query: "dune", count: 6 },
      { label: "Any of these words", query: "a OR b", count: 1 },
    ],
    locale,
  }).summary_html;
const STYLED = '<link rel="stylesheet" href="/package/querybox-summary.css">';
const BOOTSTRAP = `<link rel="stylesheet" href="/bootstrap.css">${STYLED}`;
const PAGES = {
  unstyled: ["", 'lang="en"', "en"],
  bootstrap: [BOOTSTRAP, 'lang="de"', "de"],
  dark: [BOOTSTRAP, 'lang="sv" data-bs-theme="dark"', "sv"],
  rtl: [STYLED, 'lang="he" dir="rtl"', "en"],
};
const page = ([head, attributes, locale]) =>
  html(`${head}<main class="container"><h1>Results</h1>${fragment(locale)}</main>`, attributes);
const { inChromium } = await browsers({
  "/bootstrap.css": read("web/node_modules/bootstrap/dist/css/bootstrap.min.css"),
  ...Object.fromEntries(Object.entries(PAGES).map(([name, parts]) => [`/${name}.html`, page(parts)])),
});

for (const name of Object.keys(PAGES)) {
  inChromium(`the ${name} summary passes axe and fits 320 pixels`, async (page) => {
    await page.setViewport({ width: 320, height: 620 });
    await page.visit(`/${name}.html`);
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => globalThis.axe.run());
    assert.deepEqual(
      violations.map(({ id, nodes }) => [id, nodes[0].html]),
      [],
    );
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    assert.equal((await page.$$(".qb-remove")).length, 3);
    const folder = process.env.QUERYBOX_SCREENSHOTS;
    if (folder) await page.screenshot({ path: `${folder}/summary-${name}.png` });
  });
}
