import assert from "node:assert/strict";
import { after, test } from "node:test";

import axe from "axe-core";

import { launchChromium, serve } from "../../dist/tools/site.js";

const solr = process.env.QUERYBOX_TEST_SOLR;
const withSolr = { skip: !solr && "this needs the Solr that `cargo xtask test` starts" };
const browser = await launchChromium();
after(() => browser.close());

async function open(t, { core = solr && `${solr}/catalog`, query = "", ...options } = {}) {
  const { server, url } = await serve(0, core);
  const page = await browser.newPage(options);
  page.setDefaultTimeout(15_000);
  t.after(() => page.close().then(() => server.close()));
  await page.goto(`${url}/?${new URLSearchParams({ q: query })}`);
  await page.locator("#count:not(:empty)").waitFor();
  return page;
}

const DUNE = [
  "Chapterhouse: Dune",
  "Children of Dune",
  "Dune",
  "Dune Messiah",
  "God Emperor of Dune",
  "Heretics of Dune",
];

async function assertHits(page, titles) {
  await page.getByText(`${titles.length} found`, { exact: true }).waitFor();
  assert.deepEqual((await page.locator("#hits strong").allTextContents()).sort(), titles);
}

test("a search finds its hits in each style, and lives in the address", withSolr, async (t) => {
  const page = await open(t);
  await page.keyboard.type("author:herbert (messiah OR children");
  await page.keyboard.press("Enter");
  await assertHits(page, ["Children of Dune", "Dune Messiah"]);
  assert.deepEqual(await page.locator("#tree .unfinished").allTextContents(), ["⚠ Missing"]);
  assert.equal(await page.locator("#tree .error").count(), 0);
  assert.deepEqual(await page.locator("#tree .reparsed bdi").allTextContents(), [
    "messiah",
    "OR",
    "children",
  ]);
  for (const [style, shape] of [
    ["Inline", /messiah OR children\)/],
    ["JSON", /"bool"/],
  ]) {
    await page.getByText("Solr request").click();
    await page.getByText(style, { exact: true }).click();
    await page.waitForURL(new RegExp(`style=${style.toLowerCase()}`));
    await page.reload();
    await assertHits(page, ["Children of Dune", "Dune Messiah"]);
    assert.match(await page.locator("#request").textContent(), shape);
  }
  await page.getByRole("button", { name: "1969" }).click();
  await assertHits(page, ["Dune Messiah"]);
});

test("several boxes are joined", withSolr, async (t) => {
  const page = await open(t);
  await page.getByText("Several boxes").click();
  await page.getByRole("combobox", { name: "Title" }).pressSequentially("odyssey");
  await page.getByRole("combobox", { name: "Year" }).pressSequentially("1900-1970");
  await assertHits(page, ["2001: A Space Odyssey"]);
  await page.getByText("One box").click();
  assert.equal(await page.locator("#q").inputValue(), "title:odyssey AND year:[1900 TO 1970]");
  await assertHits(page, ["2001: A Space Odyssey"]);
});

test("narrowing boxes that are joined by any does narrow", withSolr, async (t) => {
  const page = await open(t, { query: "title:dune OR author:herbert" });
  await page.getByText("Several boxes").click();
  assert.ok(await page.getByLabel("Any box").isChecked());
  await page.getByRole("button", { name: "1969" }).click();
  await assertHits(page, ["Dune Messiah"]);
});

test("Back, Forward and reload give the search that was shown, however long", withSolr, async (t) => {
  const page = await open(t, { query: "dune" });
  await page.locator("#q").fill(`dune messiah${" ".repeat(20_000)}`);
  await assertHits(page, ["Dune Messiah"]);
  await page.reload();
  await assertHits(page, ["Dune Messiah"]);
  await page.goBack();
  await assertHits(page, DUNE);
  await page.goForward();
  await assertHits(page, ["Dune Messiah"]);
});

test("hits come in pages, and the whole page speaks the chosen language", withSolr, async (t) => {
  const page = await open(t, { query: "year>1950" });
  const first = await page.locator("#hits").textContent();
  await page.getByRole("link", { name: "Next" }).click();
  await page.getByText(/^Page 2 \//).waitFor();
  assert.notEqual(await page.locator("#hits").textContent(), first);
  await page.getByLabel("Language").selectOption("sv");
  await page.reload();
  for (const text of [/^Sida 2 \//, /^År ligger över 1950$/, "Flera rutor"])
    await page.getByText(text).waitFor();
});

test("every example leads somewhere", withSolr, async (t) => {
  const page = await open(t);
  for (const example of await page.locator("#examples a").all()) {
    await example.click();
    await page.locator("#found:not([aria-busy]) :is(#hits li, .qb-alternatives li)").first().waitFor();
  }
});

test("text that is typed before the script loads is kept", withSolr, async (t) => {
  const page = await open(t);
  const script = new Promise((held) => page.route("**/playground.js", held));
  await page.goto(page.url(), { waitUntil: "commit" });
  await page.locator("#q").fill("dune");
  await (await script).continue();
  await assertHits(page, DUNE);
});

test("while Solr is slow, down or failing, the page says so and shows no old hits", withSolr, async (t) => {
  const page = await open(t, { query: "dune" });
  for (const [handle, sentence] of [
    [() => {}, "Solr is slow to answer"],
    [(route) => route.abort(), "Solr does not answer."],
    [(route) => route.fulfill({ status: 500, json: { error: {} } }), "Solr could not do this search."],
    [(route) => route.fulfill({ json: {} }), "Solr could not do this search."],
  ]) {
    await page.route("**/hits*", handle);
    await page.keyboard.type("s\n");
    await page.getByText(sentence).waitFor();
    assert.equal(await page.locator("#hits li").count(), 0);
  }
});

test("a search with no hits offers one that has some", withSolr, async (t) => {
  const page = await open(t, { query: "dune year:1066" });
  await page.getByRole("link", { name: "Without the condition: Year is 1066" }).click();
  await assertHits(page, DUNE);
  assert.equal(await page.evaluate(() => document.activeElement.id), "results-heading");
});

test("authors are suggested from Solr", withSolr, async (t) => {
  const page = await open(t);
  await page.keyboard.type("author:frank her");
  await page.getByRole("option", { name: /Herbert.* 6/ }).click();
  await assertHits(page, DUNE);
});

test("markup in a hit stays text", withSolr, async (t) => {
  const title = "<img src=x onerror=alert(1)>";
  const name = `markup-${process.pid}`;
  await fetch(`${solr}/admin/cores?action=CREATE&configSet=catalog&name=${name}`);
  await fetch(`${solr}/${name}/update?commit=true`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify([{ id: "1", title, author: title }]),
  });
  const page = await open(t, { core: `${solr}/${name}`, query: title });
  await assertHits(page, [title]);
  assert.equal(await page.locator("img[src]").count(), 0);
});

test("an author's name suggests no co-author", withSolr, async (t) => {
  const page = await open(t);
  await page.keyboard.type("author:ker");
  await page.locator("[role=option]").first().waitFor();
  for (const name of await page.locator("[role=option]").allTextContents()) assert.match(name, /\bKer/);
});

test("with no Solr it shows all but the hits", async (t) => {
  const page = await open(t, { core: "", query: "year<1900" });
  assert.match(await page.locator("#count").textContent(), /No Solr is running/);
  assert.equal(await page.locator("#explanation").textContent(), "Year is less than 1900.");
});

for (const [colorScheme, width] of [
  ["light", 1200],
  ["dark", 1200],
  ["light", 360],
  ["dark", 360],
]) {
  test(`axe-core finds nothing in the ${colorScheme} theme at ${width} pixels`, async (t) => {
    const page = await open(t, {
      query: 'titel:a OR subject:"war" OR tol* ) (the',
      colorScheme,
      viewport: { width, height: 900 },
    });
    await page.evaluate(axe.source);
    const assertClean = async () => {
      await page.locator("#found:not([aria-busy])").waitFor({ state: "attached" });
      const { violations } = await page.evaluate(() => globalThis.axe.run());
      assert.deepEqual(
        violations.map(({ id, nodes }) => [id, nodes[0].html, nodes[0].failureSummary]),
        [],
      );
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    };
    await assertClean();
    await page.keyboard.press("Escape");
    await page.getByText("Several boxes").click();
    await page.getByRole("combobox", { name: "Title" }).pressSequentially(" aut");
    await page.locator("[role=option]").first().waitFor();
    await assertClean();
  });
}
