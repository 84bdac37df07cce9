// Times how long a page waits for its <query-box> on a slow phone, and adds up what it loads.

import { gzipSync } from "node:zlib";

import { launchChromium, serve } from "./site.js";

/** 1.6 Mbit/s with 150 ms of latency, and a quarter of the processor. */
const NETWORK = { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 94_000 };
const SLOWDOWN = 4;
const LOADS = 5;
const BOX =
  '<script type="module" src="/package/query-box.js"></script><query-box config="/playground.toml"><input></query-box>';
const PRELOAD = '<link rel="preload" href="/package/query-box.wasm" as="fetch" crossorigin>';

const pages = {
  "/plain.html": `<html lang="fr">${BOX}`,
  "/preloading.html": `<html lang="fr">${PRELOAD}${BOX}`,
};
const { server, url } = await serve(0, undefined, pages);
const browser = await launchChromium();

async function load(path: string): Promise<[ms: number, files: string[]]> {
  const page = await browser.newPage();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Network.enable");
  await devtools.send("Network.emulateNetworkConditions", NETWORK);
  await devtools.send("Emulation.setCPUThrottlingRate", { rate: SLOWDOWN });
  await page.goto(url + path, { waitUntil: "domcontentloaded" });
  const result = await page.evaluate(async (): Promise<[number, string[]]> => {
    await document.querySelector("query-box")?.ready;
    return [performance.now(), performance.getEntriesByType("resource").map(({ name }) => name)];
  });
  await page.close();
  return result;
}

console.log("\n| page | seconds until the box is ready | KB gzipped |\n| --- | --- | --- |");
for (const path of Object.keys(pages)) {
  const loads = [];
  while (loads.length < LOADS) loads.push(await load(path));
  const [ms = NaN, files = []] = loads.sort(([one], [other]) => one - other)[LOADS >> 1] ?? [];
  const sizes = await Promise.all(
    files.map(async (file) => gzipSync(await (await fetch(file)).arrayBuffer()).length),
  );
  console.log(
    `| ${path} | ${(ms / 1000).toFixed(2)} | ${(sizes.reduce((sum, size) => sum + size, 0) / 1000).toFixed(0)} |`,
  );
}
await browser.close();
server.close();
