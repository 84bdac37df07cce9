// Types in a page that has only the box's files from the folder in the argument, and prints the pill.

import { readdirSync, readFileSync } from "node:fs";

import { launchChromium, serve } from "../../dist/tools/site.js";

const folder = process.argv[2];
const files = readdirSync(folder).filter((name) => /^query.*\./.test(name));
const { server, url } = await serve(0, undefined, {
  "/site/page.html":
    '<html lang="sv"><script type="module" src="query-box.js"></script><query-box><input></query-box>',
  ...Object.fromEntries(files.map((name) => [`/site/${name}`, readFileSync(`${folder}/${name}`)])),
});
const browser = await launchChromium();
try {
  const page = await browser.newPage();
  await page.goto(`${url}/site/page.html`);
  await page.locator("input").pressSequentially("ti:dune");
  console.log(await page.locator(".qb-pill").textContent());
} finally {
  await browser.close();
  server.close();
}
