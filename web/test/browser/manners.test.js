// The box takes no click that was meant for the page, speaks when it has something to say, and loses no text.

import assert from "node:assert/strict";

import { read } from "../support.js";
import { browsers, html, SCRIPT } from "./browsers.js";

const BOOTSTRAP = '<link rel="stylesheet" href="/bootstrap.css"><script src="/bootstrap.js"></script>';
const box = (input = "", attributes = "") =>
  `<query-box ${attributes}><input id="q" name="q" ${input}></query-box>`;
const { inBoth, inChromium } = await browsers({
  "/bootstrap.css": read("web/node_modules/bootstrap/dist/css/bootstrap.min.css"),
  "/bootstrap.js": read("web/node_modules/bootstrap/dist/js/bootstrap.bundle.min.js"),
  "/stacked.html":
    html(`${SCRIPT}${BOOTSTRAP}<form action="/done.html" class="d-grid gap-2 p-3"><label for="q">Find</label>
    ${box('class="form-control"')}<button id="go" class="btn btn-primary">Search</button></form>`),
  "/short.html": html(SCRIPT + box('maxlength="7"')),
  "/modal.html":
    html(`${SCRIPT}${BOOTSTRAP}<div class="modal"><div class="modal-dialog"><div class="modal-content p-3">
    <input id="q" type="search" class="form-control"></div></div></div><query-box for="q"></query-box>
    <script>new bootstrap.Modal(".modal").show()</script>`),
  "/dialog.html": html(`${SCRIPT}<query-box for="q"></query-box><dialog><input id="q" size="40"></dialog>
    <script>document.querySelector("dialog").showModal()</script>`),
  "/attributes.html": html(SCRIPT + box("", 'value="au:" suggest="/names.json?q={prefix}"')),
  "/names.json": '["le guin"]',
  "/old.html":
    html(`<script>delete Element.prototype.checkVisibility; delete HTMLElement.prototype.togglePopover</script>
    ${SCRIPT}<form action="/done.html">${box()}</form>`),
});

const TITLES = read("test-data/books.jsonl")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line).title);
const isCovered = (page) =>
  page.$eval("#go", (button) => {
    const { left, top, width, height } = button.getBoundingClientRect();
    return [0.1, 0.5, 0.9].some(
      (share) => document.elementFromPoint(left + width * share, top + height * share) !== button,
    );
  });
const wait = (ms) => new Promise((done) => setTimeout(done, ms));

inChromium("on a phone, Search is covered after at most 2% of the keystrokes of titles", async (page) => {
  await page.setViewport({ width: 390, height: 700 });
  await page.open("/stacked.html");
  let [keystrokes, covered] = [0, 0];
  for (const title of TITLES.filter((_, index) => index % 2 === 0)) {
    await page.$eval("#q", (input) => (input.value = ""));
    for (const letter of title) {
      await page.insert(letter);
      [keystrokes, covered] = [keystrokes + 1, covered + (await isCovered(page))];
    }
  }
  console.log(`Search is covered after ${covered} of ${keystrokes} keystrokes.`);
  assert.ok(covered <= keystrokes * 0.02);
});

inBoth("what is unfinished waits for a pause, and then leaves Search clear", async (page) => {
  await page.setViewport({ width: 390, height: 700 });
  await page.open("/stacked.html");
  await page.shows(".popover", []);
  const isOpenAtOnce = await page.evaluate(() => {
    document.execCommand("insertText", false, "dune AND");
    return document.querySelector("query-box").shadowRoot.querySelector(".popover").checkVisibility();
  });
  assert.equal(isOpenAtOnce, false);
  await page.shows("#messages span", ["AND needs a search term after it."]);
  if (process.env.QUERYBOX_SCREENSHOTS)
    await page.screenshot({ path: `${process.env.QUERYBOX_SCREENSHOTS}/${page.name}-stacked.png` });
  assert.equal(await isCovered(page), false);
  await page.click("#go");
  await page.reaches("/done.html?q=dune+AND");
});

inBoth("a closed panel stays closed until its word is clicked", async (page) => {
  await page.open("/stacked.html");
  await page.keyboard.type("titel:dune");
  await page.clickButton("Close");
  await page.keyboard.type(" messiah");
  await wait(1300);
  await page.shows(".popover", []);
  await page.click("#q", { offset: { x: 25, y: 18 } });
  await page.clickButton("Change it to title");
  await page.holds("title:dune messiah");
});

inBoth("a completion keeps the word after the cursor", async (page) => {
  await page.open("/stacked.html");
  await page.keyboard.type("dune");
  await page.press("Home");
  await page.keyboard.type("tit");
  await page.choose("title:");
  await page.holds("title:dune");
  await page.press("Home");
  await page.keyboard.type("lang:sw");
  await page.press("Escape");
  await page.$eval("#q", (input) => Object.assign(input, { value: "lang:swdune" }).setSelectionRange(7, 7));
  await page.press("Control", " ");
  await page.choose("swe");
  await page.holds("lang:swe dune");
});

inBoth("Ctrl+. takes the fix at the cursor, also at the input's maxlength", async (page) => {
  await page.open("/stacked.html");
  await page.keyboard.type('war and peace author:"leo');
  await page.press("Control", ".");
  await page.holds('war and peace author:"leo"');
  await page.open("/short.html");
  await page.keyboard.type('"a dune');
  await page.press("Control", ".");
  await page.holds('"a dune"');
});

inBoth("Escape closes only the panel, and the page does not hear the Enter of a completion", async (page) => {
  await page.open("/modal.html");
  await page.$eval("#q", (input) =>
    input.addEventListener("keyup", ({ key }) => key === "Enter" && input.remove()),
  );
  await page.keyboard.type("tit");
  await page.choose("title:");
  await page.keyboard.type("a titel:b");
  await page.shows(".qb-pill", ["title:a"]);
  await page.press("Escape");
  await page.shows(".popover", []);
  await page.holds("title:a titel:b");
  assert.deepEqual(await page.attributes("data-querybox"), ["painted"]);
  assert.ok(await page.$(".modal.show"));
});

inBoth("the menu works in a modal dialog that the element is outside of", async (page) => {
  await page.open("/dialog.html");
  await page.keyboard.type("tit");
  await (await page.waitForSelector("[role=option]")).click();
  await page.holds("title:");
  assert.deepEqual(await page.attributes("data-querybox"), ["painted"]);
});

inChromium("Back brings the text back without the page cache", async (page) => {
  await page.open("/stacked.html");
  await page.evaluate(() => addEventListener("unload", () => {}));
  await page.keyboard.type("lang:swe\n");
  await page.reaches("/done.html?q=lang%3Aswe");
  await page.goBack();
  await page.holds("lang:swe");
});

inBoth("attributes and properties give the text, the field and the suggestions", async (page) => {
  await page.open("/attributes.html");
  await page.press("End");
  await page.keyboard.type("le");
  await page.choose("le guin");
  await page.holds('au:"le guin"');
  await page.$eval("query-box", (element) => Object.assign(element, { value: "dune", field: "year" }));
  await page.shows(".qb-mark-error", ["dune"]);
});

inBoth("Down before slow suggestions arrive chooses the first of them", async (page) => {
  await page.open("/stacked.html");
  await page.$eval("query-box", (element) => {
    element.suggest = () => new Promise((done) => setTimeout(done, 400, ["herbert"]));
  });
  await page.keyboard.type("au:her");
  await page.press("ArrowDown");
  await page.waitForSelector("[role=option][aria-selected=true]");
  await page.press("Enter");
  await page.holds("au:herbert");
});

inChromium("the menu works while a keyboard composes a Latin word", async (page) => {
  await page.open("/stacked.html");
  const devtools = await page.createCDPSession();
  for (const text of ["t", "ti", "tit"])
    await devtools.send("Input.imeSetComposition", {
      text,
      selectionStart: text.length,
      selectionEnd: text.length,
    });
  await (await page.waitForSelector("[role=option]")).click();
  await page.keyboard.type("a");
  await page.holds("title:a");
});

inBoth("in a browser without the newer APIs it is a plain input, and nothing throws", async (page) => {
  await page.visit("/old.html");
  await page.evaluate(() =>
    customElements.whenDefined("query-box").then(() => document.querySelector("query-box").ready),
  );
  await page.$eval("#q", (input) => (input.value = "title:"));
  await page.focus("#q");
  await page.press("End");
  await page.keyboard.type("a\n");
  await page.reaches("/done.html?q=title%3Aa");
});
