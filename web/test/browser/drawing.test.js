// The box in a Bootstrap page: it moves nothing, and its colours sit on the letters.
// With QUERYBOX_SCREENSHOTS set to a folder, each page is also saved there to be looked at.

import assert from "node:assert/strict";

import axe from "axe-core";
import { PNG } from "pngjs";

import { read } from "../support.js";
import { browsers, html, SCRIPT } from "./browsers.js";

const LONG =
  'subject:"science fiction" AND (author:herbert OR author:asimov) year:1950-1969 '.repeat(3) + "titel:dun*";
const CASES = {
  light: ['lang="en"', '<input id="q" class="form-control">', 'title:dune AND (frank OR "f h") titel:x'],
  dark: ['lang="de" data-bs-theme="dark"', '<input id="q" type="search" class="form-control">', LONG],
  long: ['lang="en"', '<input id="q" class="form-control">', LONG.repeat(6)],
  rtl: ['lang="he" dir="rtl"', '<input id="q" class="form-control">', "author:עגנון 1966 OR סיפור)"],
  mixed: ['lang="en"', '<input id="q" class="form-control form-control-lg">', "author:עגנון 1966"],
  area: ['lang="en"', '<textarea id="q" rows="2" class="form-control"></textarea>', `${LONG}\n${LONG}`],
};
const page = ([attributes, control]) =>
  html(
    `<link rel="stylesheet" href="/bootstrap.css"><main class="container py-3"><h1 class="h5"><label for="q">Catalogue</label></h1>
    <form class="input-group"><span class="input-group-text">All</span>${control}<button class="btn btn-primary">Go</button></form>
    <p>The results lie here.</p><query-box for="q"></query-box></main>`,
    attributes,
  );
const { inBoth, inChromium } = await browsers({
  "/bootstrap.css": read("web/node_modules/bootstrap/dist/css/bootstrap.min.css"),
  "/wrapped.html": html(
    `${SCRIPT}<div style="display: flex"><query-box><input id="q" style="flex: 1"></query-box><button>Go</button></div>`,
  ),
  ...Object.fromEntries(Object.entries(CASES).map(([name, it]) => [`/${name}.html`, page(it)])),
});

const layout = (page) =>
  page.evaluate(() =>
    JSON.stringify([
      document.documentElement.scrollWidth,
      ...[...document.querySelectorAll("main, form > *, p")].map((it) => it.getBoundingClientRect()),
    ]),
  );

async function addBox(page) {
  await page.evaluate(() =>
    import("/package/query-box.js").then(() => document.querySelector("query-box").ready),
  );
  await page.focus("#q");
}

/** How much two pictures differ when the second is shifted. */
function difference(first, second, right, down) {
  let sum = 0;
  for (let y = 1; y < first.height - 1; y++) {
    for (let x = 1; x < first.width - 1; x++)
      sum += Math.abs(
        first.data[(y * first.width + x) * 4 + 1] -
          second.data[((y + down) * first.width + x + right) * 4 + 1],
      );
  }
  return sum;
}

/** Paints the layer in the control's own colour, and holds it against the control's own letters. */
async function assertAligned(page) {
  const clip = await page.$eval("#q", (input) => {
    const box = document.querySelector("query-box");
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(".line * { all: unset !important } .popover { display: none !important }");
    box.shadowRoot.adoptedStyleSheets = [...box.shadowRoot.adoptedStyleSheets, sheet];
    input.style.caretColor = "transparent";
    input.spellcheck = false;
    const { x, y, width, height } = input.getBoundingClientRect();
    return {
      x: Math.round(x + 3),
      y: Math.round(y + 3),
      width: Math.round(width - 6),
      height: Math.round(height - 6),
    };
  });
  const picture = async () =>
    PNG.sync.read(Buffer.from(await page.screenshot({ clip, captureBeyondViewport: false })));
  assert.deepEqual(await page.attributes("data-querybox"), ["painted"]);
  const painted = await picture();
  await page.$eval("query-box", (it) => it.remove());
  const own = await picture();
  const [inPlace, ...shifted] = [
    [0, 0],
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ].map((it) => difference(painted, own, ...it));
  // Chromium snaps scrolled text to whole pixels, which may put it half a pixel to one side.
  const [left, right, ...vertical] = shifted;
  assert.ok(
    inPlace < 0.5 * Math.max(left, right) && inPlace < 0.7 * Math.min(...vertical),
    `${inPlace} in place, and ${shifted} when shifted by a pixel`,
  );
}

for (const [name, [, , text]] of Object.entries(CASES)) {
  for (const width of [1000, 360]) {
    inBoth(
      `the ${name} page at ${width} pixels keeps its layout, with the colours on the letters`,
      async (page) => {
        await page.setViewport({ width, height: 260 });
        await page.visit(`/${name}.html`);
        const before = await layout(page);
        await addBox(page);
        await page.insert(text.slice(0, -8));
        for (const letter of text.slice(-8)) {
          await page.keyboard.type(letter);
          assert.equal(await layout(page), before);
        }
        await new Promise((done) => setTimeout(done, 300));
        const folder = process.env.QUERYBOX_SCREENSHOTS;
        if (folder) await page.screenshot({ path: `${folder}/${page.name}-${width}-${name}.png` });
        await assertAligned(page);
      },
    );
  }
}

inBoth("a wrapping element takes no box", async (page) => {
  await page.open("/wrapped.html");
  const width = () => page.$eval("#q", (it) => it.offsetWidth);
  const wrapped = await width();
  await page.$eval("query-box", (it) => it.replaceWith(it.firstElementChild));
  assert.equal(wrapped, await width());
});

inBoth("a year after a Hebrew value lies outside its pill", async (page) => {
  await page.visit("/mixed.html");
  await addBox(page);
  await page.insert("author:עגנון 1966");
  await page.shows(".qb-pill", ["author:עגנון"]);
  const overlaps = await page.$eval("query-box", ({ shadowRoot }) => {
    const [pill, year] = [shadowRoot.querySelector(".qb-pill"), new Range()];
    year.selectNode(pill.nextSibling);
    return [...pill.getClientRects()].some((a) =>
      [...year.getClientRects()].some((b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1),
    );
  });
  assert.equal(overlaps, false);
});

inChromium("axe-core finds nothing, and forced colours leave the input its own letters", async (page) => {
  for (const name of ["light", "dark", "area"]) {
    await page.visit(`/${name}.html`);
    await addBox(page);
    await page.keyboard.type(") tit");
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => globalThis.axe.run());
    assert.deepEqual(
      violations.map(({ id, nodes }) => [id, nodes[0].html]),
      [],
    );
  }
  await (
    await page.createCDPSession()
  ).send("Emulation.setEmulatedMedia", { features: [{ name: "forced-colors", value: "active" }] });
  assert.match(await page.$eval("#q", (it) => getComputedStyle(it).webkitTextFillColor), /^rgb\(/);
  await page.shows(".qb-mark-error", [")"]);
});
