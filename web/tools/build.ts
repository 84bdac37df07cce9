// Builds web/dist from the sources and from what wasm-bindgen has put in web/generated.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import binaryen from "binaryen";
import { build, type BuildOptions, type Plugin, transform } from "esbuild";

import { reordered } from "./order.js";

const { Features } = binaryen;
const FEATURES =
  Features.BulkMemory |
  Features.BulkMemoryOpt |
  Features.Multivalue |
  Features.MutableGlobals |
  Features.NontrappingFPToInt |
  Features.ReferenceTypes |
  Features.SignExt;

function shrink(bytes: Uint8Array): Uint8Array {
  const module = binaryen.readBinary(bytes);
  module.setFeatures(FEATURES);
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  binaryen.setZeroFilledMemory(true);
  // The lowest addresses are the far end of the stack, so small offsets can be folded into loads.
  binaryen.setLowMemoryUnused(true);
  // Functions that are alike compress better while they stay apart.
  binaryen.setOneCallerInlineMaxSize(20);
  // So do repeats, so the passes that factor them out are left out.
  for (const pass of ["local-cse", "merge-similar-functions"]) binaryen.addPassToSkip(pass);
  module.optimize();
  // This rebuilds the control flow. Each further round finds what the last has made possible.
  module.runPasses(["flatten", "rereloop"]);
  module.optimize();
  module.runPasses(["gufa", "strip-producers", "strip-target-features"]);
  module.optimize();
  return reordered(new Uint8Array(module.emitBinary()), FEATURES);
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/playground", { recursive: true });
for (const name of ["querybox", "query-box"]) {
  const wasm = shrink(readFileSync(`generated/${name}_bg.wasm`));
  for (const folder of ["dist", "dist/playground"]) writeFileSync(`${folder}/${name}.wasm`, wasm);
  console.log(`${name}.wasm is ${wasm.length} bytes, and ${gzipSync(wasm, { level: 9 }).length} gzipped.`);
}
for (const file of ["index.html", "playground.css"])
  copyFileSync(`playground/${file}`, `dist/playground/${file}`);
for (const folder of ["dist", "dist/playground"])
  copyFileSync("../crates/querybox/src/summary/summary.css", `${folder}/querybox-summary.css`);
const settings = ["../crates/querybox/presets/sample.toml", "playground/labels.toml"];
writeFileSync(
  "dist/playground/playground.toml",
  settings.map((file) => readFileSync(file, "utf8")).join("\n"),
);
copyFileSync("../LICENSE", "dist/LICENSE");

const shared: BuildOptions = {
  bundle: true,
  format: "esm",
  target: "es2022",
  loader: { ".toml": "text", ".css": "text", ".grammar": "text" },
  alias: { "querybox-wasm": "./generated/querybox.js", "query-box-wasm": "./generated/query-box.js" },
  logLevel: "warning",
};
const minifiedCss: Plugin = {
  name: "minified-css",
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => ({
      loader: "text",
      contents: (await transform(readFileSync(path), { loader: "css", minify: true })).code,
    })),
};
const small: BuildOptions = { minify: true, splitting: true, charset: "utf8", plugins: [minifiedCss] };
await Promise.all([
  build({
    ...shared,
    entryPoints: ["src/index.ts", "src/codemirror.ts", "src/element.ts"],
    outdir: "dist",
    splitting: true,
    packages: "external",
  }),
  // For a page with one script tag. Each language is a file beside it.
  build({
    ...shared,
    ...small,
    entryPoints: { "query-box": "src/element.ts" },
    outdir: "dist",
    chunkNames: "query-box-[name]",
  }),
  build({ ...shared, ...small, entryPoints: ["playground/playground.ts"], outdir: "dist/playground" }),
  build({
    ...shared,
    entryPoints: ["serve", "site", "lezer", "peers", "keystrokes", "ready", "protocol"].map(
      (tool) => `tools/${tool}.ts`,
    ),
    outdir: "dist/tools",
    platform: "node",
    packages: "external",
  }),
]);
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], {
  stdio: "inherit",
});
