// Typing, completing and fixing.

import assert from "node:assert/strict";

import { browsers, html, SCRIPT } from "./browsers.js";

const form = (attributes = "", input = "") => `${SCRIPT}
  <form action="/done.html"><label for="q">Find</label>
  <query-box ${attributes}><input id="q" name="q" size="50" aria-describedby="help" ${input}></query-box>
  <button name="go" value="1">Go</button><button type="reset">Clear</button>
  <select id="field"><option>all_fields<option>year</select></form><p id="help">Help</p>`;
const { inBoth, inChromium } = await browsers({
  "/form.html": html(form()),
  "/short.html": html(form("", 'maxlength="7"')),
  "/select.html": html(form('field-select="field"')),
  "/swedish.html": html(form(), 'lang="sv-SE"'),
  "/own.html": html(form('config="/own.toml"')),
  "/own.toml": "[fields.hylla]",
});

inBoth("typing highlights keys as pills, matches brackets, and Enter submits", async (page) => {
  await page.open("/form.html");
  await page.keyboard.type("2001: title:(a OR b)");
  await page.shows(".qb-pill", ["title:(a OR b)"]);
  await page.shows(".qb-key", ["title"]);
  await page.shows(".qb-matching", ["(", ")"]);
  await page.press("Enter");
  await page.reaches(`/done.html?${new URLSearchParams({ q: "2001: title:(a OR b)", go: "1" })}`);
});

inBoth("keys, values and an application's own values complete by keyboard", async (page) => {
  await page.open("/form.html");
  await page.evaluate(() => {
    document.querySelector("query-box").suggest = async ({ field, prefix }) =>
      field === "author" && prefix === "le gu"
        ? [{ value: 'Le "<b>G</b>"', label: "<b>Le Guin", count: 12 }]
        : [];
  });
  await page.keyboard.type("langu");
  await page.choose("language:");
  await page.choose("dan");
  await page.keyboard.type(" au:le gu");
  await page.choose("<b>Le Guin 12");
  await page.holds('language:dan au:"Le \\"<b>G</b>\\""');
  await page.press("Control", "z");
  await page.holds("language:dan au:le gu");
});

inBoth(
  "an error after an emoji is marked in its place, each way of fixing works, and so does undo",
  async (page) => {
    await page.open("/form.html");
    await page.insert("😀😀 ) titel:a");
    await page.shows(".qb-mark-error", [")"]);
    await page.clickButton("Change it to title");
    await page.holds("😀😀 ) title:a");
    await page.press("Control", ".");
    await page.holds("😀😀 title:a");
    await page.press("Control", "z");
    await page.holds("😀😀 ) title:a");
    await page.press("Tab");
    await page.press("Enter");
    await page.holds("😀😀 title:a");
  },
);

inBoth("what is unfinished is no error until the focus leaves, and is announced", async (page) => {
  await page.open("/form.html");
  await page.keyboard.type("dune AND");
  await page.shows(".qb-unfinished", ["AND"]);
  await page.shows(".announcer", ["unfinished: AND needs a search term after it."]);
  assert.deepEqual(await page.attributes("aria-invalid"), [null]);
  await page.focus("select");
  await page.shows(".qb-mark-error", ["AND"]);
  assert.match(String(await page.attributes("aria-invalid", "aria-describedby")), /^true,help querybox-\S+$/);
});

inBoth("it is a combobox whose menu and messages do not cover each other", async (page) => {
  await page.open("/form.html");
  await page.keyboard.type(") tit");
  await page.press("ArrowDown");
  const [role, expanded, list, chosen] = await page.attributes(
    "role",
    "aria-expanded",
    "aria-controls",
    "aria-activedescendant",
  );
  assert.deepEqual([role, expanded], ["combobox", "true"]);
  assert.match(
    await page.$eval(`#${list}[role=listbox] > #${chosen}[aria-selected=true]`, (it) => it.textContent),
    /^title:/,
  );
  const gap = await page.$eval(
    `#${list}`,
    (it) =>
      it.parentElement.shadowRoot.querySelector("p").getBoundingClientRect().top -
      it.getBoundingClientRect().bottom,
  );
  assert.ok(gap >= 0);
  await page.press("Escape");
  assert.deepEqual(await page.attributes("aria-expanded", "aria-activedescendant"), ["false", null]);
});

inBoth("the guide offers the configured fields", async (page) => {
  await page.open("/own.html");
  await page.press("ArrowDown");
  await page.press("ArrowUp");
  await page.press("ArrowUp");
  await page.press("Enter");
  await page.clickButton("hylla:");
  await page.keyboard.type("a title:b");
  await page.shows(".qb-pill", ["hylla:a"]);
  await page.$eval("form", (it) => it.reset());
  await page.shows(".qb-pill", []);
});

inBoth("it follows a menu of fields, and keeps the focus and undo", async (page) => {
  await page.open("/select.html");
  await page.keyboard.type("dune");
  await page.$eval("select", (it) => (it.value = "year"));
  await page.shows(".qb-mark-error", ["dune"]);
  await page.select("select", "all_fields");
  await page.shows(".qb-mark-error", []);
  await page.press("Control", "z");
  await page.holds("");
});

inBoth("it speaks the page's language, and loads no other", async (page) => {
  await page.open("/swedish.html");
  await page.keyboard.type("dune AND");
  await page.shows("#messages span", ["AND behöver ett sökord efter sig."]);
  const loaded = await page.evaluate(() => performance.getEntriesByType("resource").map((it) => it.name));
  assert.deepEqual(loaded.join().match(/-(de|es|fr|sv)\.js/g), ["-sv.js"]);
});

inBoth("the input keeps its events and its maxlength", async (page) => {
  await page.open("/short.html");
  await page.$eval("#q", (input) => {
    globalThis.heard = new Set();
    for (const type of ["keydown", "input", "change", "blur", "focus"])
      input.addEventListener(type, () => globalThis.heard.add(type));
  });
  await page.keyboard.type("title:abc");
  await page.holds("title:a");
  await page.focus("select");
  await page.focus("#q");
  await page.settles(
    () => page.evaluate(() => [...globalThis.heard].join()),
    "keydown,input,change,blur,focus",
  );
});

inBoth("markup stays text", async (page) => {
  await page.open("/form.html");
  await page.keyboard.type('year:"<img src=x>"');
  await page.shows("#messages bdi", ['"<img src=x>"']);
  await page.shows("img", []);
});

inChromium("a composition is kept whole", async (page) => {
  await page.open("/form.html");
  const devtools = await page.createCDPSession();
  await page.keyboard.type("title:");
  for (const text of ["げ", "げん", "げんじ", "源氏"]) {
    await devtools.send("Input.imeSetComposition", {
      text,
      selectionStart: text.length,
      selectionEnd: text.length,
    });
    await page.holds(`title:${text}`);
    assert.deepEqual(await page.attributes("data-querybox", "aria-expanded"), ["", "false"]);
  }
  await devtools.send("Input.insertText", { text: "源氏" });
  await page.keyboard.type(" a");
  await page.holds("title:源氏 a");
  await page.shows(".qb-pill", ["title:源氏"]);
});

for (const blocked of [/query-box\.js$/, /\.wasm$/]) {
  inChromium(`the plain input works when ${blocked} never loads`, async (page) => {
    await page.setRequestInterception(true);
    page.on("request", (request) => (blocked.test(request.url()) ? request.abort() : request.continue()));
    await page.visit("/form.html");
    await page.type("#q", "dune\n");
    await page.reaches("/done.html?q=dune&go=1");
    assert.notEqual(page.errors.splice(0).length, 0);
  });
}
