// Builds web/dist from the sources and from what wasm-bindgen has put in web/generated.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import binaryen from "binaryen";
import { build, type BuildOptions } from "esbuild";

function shrink(bytes: Uint8Array): Uint8Array {
  const module = binaryen.readBinary(bytes);
  const { Features } = binaryen;
  module.setFeatures(
    Features.BulkMemory |
      Features.BulkMemoryOpt |
      Features.Multivalue |
      Features.MutableGlobals |
      Features.NontrappingFPToInt |
      Features.ReferenceTypes |
      Features.SignExt,
  );
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  module.optimize();
  return module.emitBinary();
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/playground", { recursive: true });
const wasm = shrink(readFileSync("generated/querybox_bg.wasm"));
for (const folder of ["dist", "dist/playground"]) writeFileSync(`${folder}/querybox.wasm`, wasm);
for (const file of ["index.html", "playground.css"])
  copyFileSync(`playground/${file}`, `dist/playground/${file}`);
copyFileSync("../LICENSE", "dist/LICENSE");

const shared: BuildOptions = {
  bundle: true,
  format: "esm",
  target: "es2022",
  loader: { ".toml": "text", ".css": "text", ".grammar": "text" },
  alias: { "querybox-wasm": "./generated/querybox.js" },
  logLevel: "warning",
};
await Promise.all([
  build({
    ...shared,
    entryPoints: ["src/index.ts", "src/codemirror.ts", "src/element.ts"],
    outdir: "dist",
    splitting: true,
    packages: "external",
  }),
  // For a page with one script tag: CodeMirror is inside.
  build({ ...shared, entryPoints: ["src/element.ts"], outfile: "dist/query-box.js", minify: true }),
  build({ ...shared, entryPoints: ["playground/playground.ts"], outdir: "dist/playground", minify: true }),
  build({
    ...shared,
    entryPoints: ["serve", "site", "lezer", "peers", "keystrokes"].map((it) => `tools/${it}.ts`),
    outdir: "dist/tools",
    platform: "node",
    packages: "external",
  }),
]);
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], {
  stdio: "inherit",
});
console.log(
  `web/dist is built. querybox.wasm is ${wasm.length} bytes, and ${gzipSync(wasm, { level: 9 }).length} gzipped.`,
);
