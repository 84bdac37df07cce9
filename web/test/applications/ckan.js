// Searches as a visitor of the CKAN whose URL is the argument. CKAN's own tests run this.
// With QUERYBOX_SCREENSHOTS set to a folder, the results page is also saved there.

import assert from "node:assert/strict";

import axe from "axe-core";

import { launchChromium } from "../../dist/tools/site.js";

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1100, height: 800 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(String(error)));
  await page.goto(`${process.argv[2]}/dataset/`);
  await page.waitForFunction(() => document.querySelector("query-box")?.state);
  const input = page.locator("#field-giant-search");
  await input.pressSequentially("titel:dune");
  await page.getByRole("button", { name: "Change it to title" }).click();
  await input.press("End");
  await input.pressSequentially(" (author:asimov");
  await input.press("Enter");

  // CKAN swaps the page in without loading it, and the new input must get the box too.
  await page.getByText("We closed a parenthesis").waitFor();
  await page.locator(".qb-pill", { hasText: "author:asimov" }).waitFor();
  await page.evaluate(axe.source);
  assert.deepEqual((await page.evaluate(() => globalThis.axe.run(".qb-summary"))).violations, []);
  if (process.env.QUERYBOX_SCREENSHOTS)
    await page.screenshot({ path: `${process.env.QUERYBOX_SCREENSHOTS}/ckan.png` });

  await page.locator(".qb-alternatives li", { hasText: "asimov" }).first().getByRole("link").click();
  await page.getByRole("heading", { name: /6 datasets found/ }).waitFor();
  assert.equal(await input.inputValue(), "title:dune");
  assert.deepEqual(errors, []);
} finally {
  await browser.close();
}
