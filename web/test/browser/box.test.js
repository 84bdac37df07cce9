import assert from "node:assert/strict";
import { after, test } from "node:test";

import { launchChromium, serve } from "../../dist/tools/site.js";

const form = (attributes = "") => `<!doctype html><html lang="en"><title>Form</title>
  <script type="module" src="/package/query-box.js"></script>
  <form action="/done.html"><label for="q">Find</label>
  <query-box ${attributes}><input id="q" name="q" required></query-box>
  <button name="go" value="1">Go</button><button type="reset">Clear</button></form>`;
const pages = {
  "/form.html": form(),
  "/own.html": form('config="/own.toml"'),
  "/own.toml": "[fields.hylla]",
  "/done.html": "done",
};
const { server, url } = await serve(0, undefined, pages);
const browser = await launchChromium();
after(() => Promise.all([browser.close(), server.close()]));

async function open(t, path = "/form.html") {
  const page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] });
  const errors = [];
  page.setDefaultTimeout(15_000);
  page.on("pageerror", (error) => errors.push(error));
  page.on(
    "console",
    (message) =>
      message.type() === "error" &&
      !message.location().url.endsWith("favicon.ico") &&
      errors.push(message.text()),
  );
  t.after(() => page.close().then(() => assert.deepEqual(errors, [])));
  await page.goto(url + path);
  await page.getByRole("textbox", { name: "Find" }).and(page.locator(".cm-content")).waitFor();
  await page.keyboard.press("Tab");
  return page;
}

const value = (page) => page.locator("#q").inputValue();
const texts = async (page, selector) => {
  await page.locator(selector).first().waitFor();
  return page.locator(selector).allTextContents();
};

/** Takes a completion by keyboard. The menu ignores keys for a moment after it opens. */
async function choose(page, name) {
  await page.getByRole("option", { name }).waitFor();
  while ((await page.getByRole("option", { name, selected: true }).count()) === 0) {
    await page.waitForTimeout(100);
    await page.keyboard.press("ArrowDown");
  }
  await page.keyboard.press("Enter");
}

test("typing highlights keys as pills, matches brackets, and Enter submits", async (t) => {
  const page = await open(t);
  await page.keyboard.type("2001: title:(a OR b)");
  assert.deepEqual(await texts(page, ".qb-pill"), ["title:(a OR b)"]);
  assert.deepEqual(await texts(page, ".qb-key"), ["title"]);
  assert.deepEqual(await texts(page, ".qb-matching"), ["(", ")"]);
  await page.keyboard.press("Enter");
  await page.waitForURL(`${url}/done.html?${new URLSearchParams({ q: "2001: title:(a OR b)", go: "1" })}`);
});

test("pasted line breaks become spaces, and undo takes the paste back", async (t) => {
  const page = await open(t);
  await page.keyboard.type("x ");
  await page.evaluate(() => navigator.clipboard.writeText("War\r\nand\nPeace"));
  await page.keyboard.press("Control+v");
  assert.equal(await value(page), "x War and Peace");
  await page.keyboard.press("Control+z");
  assert.equal(await value(page), "x ");
  await page.keyboard.insertText("a\nb");
  assert.equal(await value(page), "x a b");
});

test("keys, values and an application's own values complete by keyboard", async (t) => {
  const page = await open(t);
  await page.evaluate(() => {
    document.querySelector("query-box").suggest = async ({ field, prefix }) =>
      field === "author" && prefix ? [`${prefix} "<b>G</b>"`] : [];
  });
  await page.keyboard.type("langu");
  await choose(page, /^language:/);
  await choose(page, /^dan/);
  await page.keyboard.type(' au:"Le');
  await choose(page, 'Le "<b>G</b>"');
  assert.equal(await value(page), 'language:dan au:"Le \\"<b>G</b>\\""');
});

test("an error after an emoji is marked in its place, and each way of fixing works", async (t) => {
  const page = await open(t);
  await page.keyboard.insertText("😀😀 ) titel:a");
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), [")"]);
  await page.getByRole("button", { name: "Change it to title" }).click();
  assert.equal(await value(page), "😀😀 ) title:a");
  await page.keyboard.press("Control+.");
  assert.equal(await value(page), "😀😀 title:a");
  await page.keyboard.type(" AND");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  assert.equal(await value(page), "😀😀 title:a");
});

test("what is unfinished is not red until the focus leaves, and is announced", async (t) => {
  const page = await open(t);
  // The live region is emptied soon after each announcement.
  await page.locator("[aria-live=polite]").evaluate((region) => {
    globalThis.heard = "";
    new MutationObserver(() => (globalThis.heard += region.textContent)).observe(region, { childList: true });
  });
  await page.keyboard.type("dune AND");
  assert.deepEqual(await texts(page, ".qb-unfinished"), ["AND"]);
  assert.equal(await page.locator(".cm-lintRange-error, p.error").count(), 0);
  await page.waitForFunction(() => globalThis.heard.includes("unfinished: `AND` needs a search term"));
  await page.keyboard.press("Tab");
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["AND"]);
});

test("IME composition is kept whole", async (t) => {
  const page = await open(t);
  const devtools = await page.context().newCDPSession(page);
  await page.keyboard.type("title:");
  for (const text of ["げ", "げん", "げんじ", "源氏"]) {
    await devtools.send("Input.imeSetComposition", {
      text,
      selectionStart: text.length,
      selectionEnd: text.length,
    });
    await page.waitForFunction((typed) => document.querySelector("#q").value === typed, `title:${text}`);
  }
  await devtools.send("Input.insertText", { text: "源氏" });
  await page.keyboard.type(" a");
  assert.equal(await value(page), "title:源氏 a");
  assert.deepEqual(await texts(page, ".qb-pill"), ["title:源氏"]);
});

test("right-to-left text runs from the right, and markup stays text", async (t) => {
  const page = await open(t);
  await page.keyboard.type('תנ"ך ) year:"<img src=x>"');
  assert.equal(await page.locator(".cm-line").evaluate((line) => getComputedStyle(line).direction), "rtl");
  assert.deepEqual(await texts(page, "#messages bdi"), ['"<img src=x>"']);
  assert.equal(await page.locator("img[src]").count(), 0);
});

test("it follows its form: labels, validation, reset, and a configuration of its own", async (t) => {
  const page = await open(t, "/own.html");
  await page.keyboard.press("Enter");
  assert.match((await texts(page, "p.error"))[0], /fill/);
  await page.getByRole("button", { name: "Clear" }).focus();
  await page.getByText("Find").click();
  await page.keyboard.type("hylla:a title:b");
  assert.deepEqual(await texts(page, ".qb-pill"), ["hylla:a"]);
  await page.getByRole("button", { name: "Clear" }).click();
  await page.locator(".qb-pill").waitFor({ state: "detached" });
});

test("the plain input works when the script or the module never loads", async () => {
  for (const blocked of ["**/query-box.js", "**/querybox.wasm"]) {
    const page = await browser.newPage();
    await page.route(blocked, (route) => route.abort());
    await page.goto(`${url}/form.html`);
    await page.locator("#q").fill("dune");
    await page.keyboard.press("Enter");
    await page.waitForURL(`${url}/done.html?q=dune&go=1`);
    await page.close();
  }
});
