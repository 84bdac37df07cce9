// The box in pages that other code controls.

import assert from "node:assert/strict";

import { buildSync } from "esbuild";

import { project } from "../support.js";
import { browsers, html, SCRIPT } from "./browsers.js";

const bundle = (contents) =>
  buildSync({
    stdin: { contents, loader: "jsx", resolveDir: project("web") },
    bundle: true,
    write: false,
    format: "esm",
    define: {
      "process.env.NODE_ENV": '"development"',
      __VUE_OPTIONS_API__: "true",
      __VUE_PROD_DEVTOOLS__: "false",
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: "false",
    },
  }).outputFiles[0].text;
const app = (script) => html(`${SCRIPT}<div id="app"></div><script type="module" src="${script}"></script>`);
const turbo = (value, link) =>
  html(
    `${SCRIPT}<script type="module" src="/turbo.js"></script><body><query-box><input id="q" autofocus value="${value}"></query-box><a href="${link}">On</a>`,
  );
const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'; img-src 'self'";

const { inBoth } = await browsers({
  "/react.html": app("/react.js"),
  "/react.js": bundle(`import React from "react"; import { createRoot } from "react-dom/client";
    function Search() {
      const [q, setQ] = React.useState("");
      return <form><query-box><input id="q" value={q} onChange={(event) => setQ(event.target.value)} /></query-box>
        <output>{q}</output><button type="button" id="set" onClick={() => setQ("year:1965")}>Set</button></form>;
    }
    createRoot(document.querySelector("#app")).render(<React.StrictMode><Search /></React.StrictMode>);`),
  "/vue.html": app("/vue.js"),
  "/vue.js": bundle(`import { createApp } from "vue/dist/vue.esm-bundler.js";
    const app = createApp({ data: () => ({ q: "" }), template: \`<form><query-box><input id="q" v-model="q"></query-box>
      <output>{{ q }}</output><button type="button" id="set" @click="q = 'year:1965'">Set</button></form>\` });
    app.config.compilerOptions.isCustomElement = (tag) => tag === "query-box";
    app.mount("#app");`),
  "/turbo.js": bundle('import "@hotwired/turbo";'),
  "/first.html": turbo("title:a", "/second.html"),
  "/second.html": turbo("year:1", "/first.html"),
  "/plain.html": html(
    `${SCRIPT}<fieldset><query-box><input id="q"><b>Sibling</b></query-box></fieldset><div id="other"></div>`,
  ),
  "/early.html": html(`<query-box><input id="q"></query-box>
    <script>Object.assign(document.querySelector("query-box"), { value: "au:", suggest: () => ["early"] })</script>${SCRIPT}`),
  "/policy.html": html(
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">${SCRIPT}<query-box><input id="q"></query-box>`,
  ),
});

for (const name of ["react", "vue"]) {
  inBoth(`${name} hears of typing and fixes, and the box of its changes`, async (page) => {
    await page.open(`/${name}.html`);
    const state = () => page.$eval("output", (it) => it.textContent);
    await page.keyboard.type("titel:a");
    await page.settles(state, "titel:a");
    await page.clickButton("Change it to title");
    await page.settles(state, "title:a");
    await page.click("#set");
    await page.shows(".qb-pill", ["year:1965"]);
    await page.type("#q", "x");
    assert.equal(await state(), await page.$eval("#q", (it) => it.value));
  });
}

inBoth("Turbo's visits and restored pages each get one box, and autofocus", async (page) => {
  await page.open("/first.html");
  await page.keyboard.press("End");
  await page.keyboard.type("b");
  await page.$eval("a", (it) => it.click());
  await page.shows(".qb-pill", ["year:1"]);
  await page.settles(() => page.evaluate(() => document.activeElement.id), "q");
  await page.evaluate(() => history.back());
  await page.shows(".qb-pill", ["title:ab"]);
  assert.equal(await page.$$eval("[role=listbox]", (it) => it.length), 1);
});

inBoth("it survives a replaced input, a move and a removal while typing", async (page) => {
  await page.open("/plain.html");
  assert.ok(await page.$eval("b", (it) => it.checkVisibility()));
  await page.$eval("#q", (it) => (it.outerHTML = '<input id="q" value="year:1">'));
  await page.shows(".qb-pill", ["year:1"]);
  await page.$eval("fieldset", (it) => (it.disabled = true));
  await page.shows(".qb-pill", []);
  await page.$eval("#q", (input) => {
    const box = input.parentElement;
    document.querySelector("#other").append(box);
    input.addEventListener("input", () => input.value.endsWith("!") && box.replaceWith(input), true);
    input.value = "";
  });
  await page.type("#q", "title:a");
  await page.shows(".qb-pill", ["title:a"]);
  await page.keyboard.type("!");
  assert.equal(
    await page.$eval("#q", (it) => it.outerHTML + it.value),
    '<input id="q" value="year:1">title:a!',
  );
});

inBoth("properties that were set before it was defined are kept", async (page) => {
  await page.open("/early.html");
  await page.press("End");
  await page.keyboard.type("e");
  await page.choose("early");
  await page.holds("au:early");
});

inBoth("it runs under a policy without inline styles, and answers any request", async (page) => {
  await page.open("/policy.html");
  await page.keyboard.type("ti:a");
  await page.shows(".qb-pill", ["ti:a"]);
  assert.deepEqual(await page.attributes("data-querybox"), ["painted"]);
  assert.equal(await page.$eval("#q", (it) => getComputedStyle(it).webkitTextFillColor), "rgba(0, 0, 0, 0)");
  assert.equal(await page.$eval("query-box", (it) => it.state.answer().reading), "title:a");
});
