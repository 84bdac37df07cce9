// The searcher's letters can be read in any colours and in print, and the page's own things cover our paint.

import assert from "node:assert/strict";

import { PNG } from "pngjs";

import { read } from "../support.js";
import { browsers, html, SCRIPT } from "./browsers.js";

const PAIRS = [
  ["#999", "#fff"],
  ["#888", "#111"],
  ["#fff", "#777"],
  ["#000", "#777"],
  ["#fff", "#0a58ca"],
  ["#eee", "transparent"],
];
const INPUT = '<input id="q" class="form-control" value=\'title:dune AND "frank herbert" titel:x\'>';
const navbar = (form) =>
  html(`${SCRIPT}<link rel="stylesheet" href="/bootstrap.css"><nav class="sticky-top" style="height: 40px; background: red">
    <ul class="dropdown-menu show" style="left: 30px; top: 45px; width: 20px; min-width: 0; height: 99px; background: red; pointer-events: none"></ul></nav>
    ${form}<div style="height: 2000px"></div>`);
const COVERED = {
  wrapped: navbar(`<query-box>${INPUT}</query-box>`),
  later: navbar(`<div class="input-group">${INPUT}</div><query-box for="q"></query-box>`),
  earlier: navbar(`<query-box for="q"></query-box><div class="input-group">${INPUT}</div>`),
};
const { inBoth, inChromium } = await browsers({
  "/bootstrap.css": read("web/node_modules/bootstrap/dist/css/bootstrap.min.css"),
  "/colours.html":
    html(`${SCRIPT}<body style="background: #222"><query-box><input id="q" size="40" spellcheck="false"
    style="font-size: 24px; border: 0; outline: 0; caret-color: transparent" value="dune messiah"></query-box>`),
  ...Object.fromEntries(Object.entries(COVERED).map(([name, page]) => [`/${name}.html`, page])),
});

async function greens(page, clip) {
  await new Promise((done) => setTimeout(done, 350));
  const { data } = PNG.sync.read(Buffer.from(await page.screenshot({ clip, captureBeyondViewport: false })));
  return data.filter((_, index) => index % 4 === 1);
}
const spread = (values) => Math.max(...values) - Math.min(...values);

inBoth("the letters stand out as much as without the box, in any pair of colours", async (page) => {
  for (const [color, background] of PAIRS) {
    await page.open("/colours.html");
    await page.$eval("#q", ({ style }, colours) => Object.assign(style, colours), { color, background });
    const clip = { x: 12, y: 12, width: 140, height: 22 };
    const ours = spread(await greens(page, clip));
    await page.$eval("query-box", (element) => element.replaceWith(element.firstElementChild));
    const own = spread(await greens(page, clip));
    assert.ok(own > 80 && ours > 0.9 * own, `${color} on ${background}: ${ours} against ${own}`);
  }
});

inChromium("in print the input shows its own letters", async (page) => {
  await page.open("/wrapped.html");
  await page.emulateMediaType("print");
  assert.match(await page.$eval("#q", (input) => getComputedStyle(input).webkitTextFillColor), /^rgb\(/);
  await page.shows(".layer, .popover", []);
});

for (const name of Object.keys(COVERED)) {
  inBoth(`a dropdown and a sticky header cover the paint of the ${name} element`, async (page) => {
    await page.open(`/${name}.html`);
    await page.settles(() => page.attributes("data-querybox"), ["painted"]);
    assert.equal(spread(await greens(page, { x: 34, y: 54, width: 12, height: 18 })), 0);
    await page.$eval("#q", (input) => (input.blur(), scrollTo({ top: 18, behavior: "instant" })));
    assert.equal(spread(await greens(page, { x: 0, y: 20, width: 400, height: 36 })), 0);
  });
}
