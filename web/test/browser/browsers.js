// Runs a test in Chromium and in Firefox, on pages that it serves on loopback.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import puppeteer from "puppeteer-core";

import { CHROMIUM_FLAGS, onPath, serve } from "../../dist/tools/site.js";

const OPTIONS = {
  chromium: {
    executablePath: process.env.CHROMIUM ?? onPath("chromium"),
    args: ["--no-sandbox", ...CHROMIUM_FLAGS],
  },
  firefox: {
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? onPath("firefox-esr"),
    extraPrefsFirefox: {
      "network.dns.disabled": true,
      "network.connectivity-service.enabled": false,
      "network.captive-portal-service.enabled": false,
    },
  },
};

export const SCRIPT = '<script type="module" src="/package/query-box.js"></script>';

export const html = (body, attributes = 'lang="en"') =>
  `<!doctype html><html ${attributes}><meta name="viewport" content="width=device-width"><title>Page</title><link rel="icon" href="/done.html">${body}`;

/** Gives `inBoth` and `inChromium`, whose tests get a function that opens one of `pages`. */
export async function browsers(pages) {
  // A browser asks for the icon of a page that names none, and logs an error if that is missing.
  const { server, url } = await serve(0, undefined, { "/done.html": "done", "/favicon.ico": "", ...pages });
  const started = {};
  after(() => Promise.all([...Object.values(started).map((it) => it.close()), server.close()]));
  const inOne = (name) => (title, body) =>
    test(`${title}, in ${name}`, async (t) => {
      const page = await (started[name] ??= await puppeteer.launch(OPTIONS[name])).newPage();
      const errors = [];
      page.setDefaultTimeout(15_000);
      page.on("pageerror", (error) => errors.push(String(error)));
      page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      t.after(() => page.close());
      await body(Object.assign(page, helpers(page, url), { errors, name }));
      assert.deepEqual(errors, []);
    });
  const [inChromium, inFirefox] = Object.keys(OPTIONS).map(inOne);
  return { inChromium, inBoth: (...args) => [inChromium, inFirefox].forEach((it) => it(...args)) };
}

function helpers(page, url) {
  const inBox = (selector) =>
    [...document.querySelector("query-box").shadowRoot.querySelectorAll(selector)]
      .filter((it) => it.checkVisibility())
      .map((it) => it.textContent);
  /** Waits until `read` gives `expected`. */
  const settles = async (read, expected) => {
    const deadline = Date.now() + 10_000;
    while (JSON.stringify(await read()) !== JSON.stringify(expected) && Date.now() < deadline)
      await new Promise((done) => setTimeout(done, 30));
    assert.deepEqual(await read(), expected);
  };
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.down(key);
    for (const key of keys.reverse()) await page.keyboard.up(key);
  };
  return {
    settles,
    press,
    async open(path) {
      await page.goto(url + path);
      await page.waitForFunction(() => document.querySelector("query-box")?.state);
      await page.focus("#q");
    },
    visit: (path) => page.goto(url + path),
    shows: (selector, expected) => settles(() => page.evaluate(inBox, selector), expected),
    holds: (value) => settles(() => page.$eval("#q", (it) => it.value), value),
    reaches: (path) => settles(() => page.url(), url + path),
    insert: (text) => page.evaluate((it) => document.execCommand("insertText", false, it), text),
    attributes: (...names) =>
      page.$eval("#q", (it, names) => names.map((name) => it.getAttribute(name)), names),
    async clickButton(label) {
      const find = (label) =>
        [...document.querySelector("query-box").shadowRoot.querySelectorAll("button")].find(
          (it) => it.checkVisibility() && it.textContent.includes(label),
        );
      await (await page.waitForFunction(find, {}, label)).click();
    },
    async choose(label) {
      const place = (label) =>
        [...document.querySelectorAll("[role=option]")].findIndex((it) => it.textContent.startsWith(label)) +
        1;
      const steps = await (await page.waitForFunction(place, {}, label)).jsonValue();
      for (let step = 0; step < steps; step++) await press("ArrowDown");
      await press("Enter");
    },
  };
}
