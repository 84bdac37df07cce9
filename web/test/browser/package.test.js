import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { build, createServer, preview } from "vite";

import { launchChromium } from "../../dist/tools/site.js";
import { project } from "../support.js";

const root = mkdtempSync(join(tmpdir(), "querybox-user-"));
after(() => rmSync(root, { recursive: true }));
const run = (program, args, cwd = root) => execFileSync(program, args, { cwd, encoding: "utf8" }).trim();
const write = (file, text) => writeFileSync(join(root, file), text);

write("package.json", '{"type": "module"}');
const tarball = run("npm", ["pack", "--silent", "--pack-destination", root], project("web"));
run("npm", ["install", "--silent", "--no-audit", "--prefer-offline", `./${tarball}`]);

test("the tarball works under Node, and its types check", () => {
  const source =
    'import { Querybox } from "@querybox/web";\nconsole.log((await Querybox.load()).answer({ query: "ti:a AND" }).reading);\n';
  write("node.js", source);
  assert.equal(run(process.execPath, ["node.js"]), "title:a");
  write(
    "typed.ts",
    `${source}import "@querybox/web/element";\nimport "@querybox/web/codemirror";\ndocument.querySelector("query-box")?.state?.answer();`,
  );
  run(process.execPath, [
    project("web/node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "typed.ts",
  ]);
});

test("the element imports under Node, as a server that renders pages does", () => {
  write("server.js", 'console.log(Object.keys(await import("@querybox/web/element")).join());');
  assert.equal(run(process.execPath, ["server.js"]), "QueryBoxElement,Querybox,suggestFrom");
});

test("the tarball works under Vite, in development and built", async (t) => {
  write(
    "index.html",
    '<query-box><input value="title:a"></query-box><script type="module" src="main.js"></script>',
  );
  write(
    "main.js",
    `import "@querybox/web/element";
    import { Querybox } from "@querybox/web";
    import { queryboxExtension } from "@querybox/web/codemirror";
    import { EditorView } from "@codemirror/view";
    Querybox.load().then((querybox) => new EditorView({ doc: "year:1", parent: document.body, extensions: queryboxExtension(querybox) }));`,
  );
  const options = {
    root,
    logLevel: "error",
    server: { host: "127.0.0.1", port: 0 },
    preview: { host: "127.0.0.1", port: 0 },
  };
  await build(options);
  const browser = await launchChromium();
  t.after(() => browser.close());
  for (const start of [() => preview(options), async () => (await createServer(options)).listen()]) {
    const server = await start();
    t.after(() => server.close());
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    await page.locator(".qb-pill").nth(1).waitFor();
    assert.deepEqual((await page.locator(".qb-pill").allTextContents()).sort(), ["title:a", "year:1"]);
  }
});
