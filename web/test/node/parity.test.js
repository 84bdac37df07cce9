import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { test } from "node:test";

import { Querybox } from "../../dist/index.js";
import { parser } from "../../dist/tools/lezer.js";
import { jumble, native, project, random, read } from "../support.js";

const CONFIG = "test-data/stored/config.toml";
const parts =
  "tree reading explicit explanation fixed html ansi diagnostics highlights keys nodes brackets completions solr meaning fallback counting guide".split(
    " ",
  );
const files = (folder) =>
  existsSync(project(folder)) ? readdirSync(project(folder)).map((file) => read(`${folder}/${file}`)) : [];
const queries = (corpus) => [...corpus.matchAll(/^# .*\n([^]*?)^==>/gm)].map((match) => match[1].trim());
const corpus = ["test-data/corpus/ok", "test-data/corpus/err", "../shared/seeds"]
  .flatMap(files)
  .flatMap(queries);

async function assertSame(options, args, texts) {
  const querybox = await Querybox.load(options);
  const requests = texts.map((query, index) => {
    const offsets = index % 2 ? "utf8" : "utf16";
    return {
      query,
      parts,
      offsets,
      cursor: index % (query.length + 1),
      style: ["nested", "inline", "json", "handler"][(index >> 1) % 4],
      locale: ["en", "sv", "de", "fr", "es"][index % 5],
    };
  });
  native(args, requests).forEach((answer, index) =>
    assert.deepEqual(querybox.answer(requests[index]), answer),
  );
}

test("WebAssembly and the native build agree on the corpus, under every preset", async () => {
  assert.ok(corpus.length > 60);
  for (const preset of ["catalog", "blacklight", "stanford", "libris", "islandora", "sample"])
    await assertSame({ preset }, ["--preset", preset], corpus);
});

test("they agree on seeded random text", async () => {
  const pick = random(1);
  await assertSame(
    { config: read(CONFIG) },
    ["--config", project(CONFIG)],
    Array.from({ length: 5000 }, () => jumble(pick, 16)),
  );
});

test("the stored requests get their released answers", async () => {
  const querybox = await Querybox.load({ config: read(CONFIG) });
  const answers = read("test-data/snapshots/answers.jsonl").split("\n");
  // The last is not JSON, which an object cannot fail to be.
  const requests = read("test-data/stored/requests.jsonl").trimEnd().split("\n").slice(0, -1);
  requests.forEach((line, index) =>
    assert.deepEqual(querybox.answer({ offsets: "utf8", ...JSON.parse(line) }), JSON.parse(answers[index])),
  );
});

test("the benchmarks' Lezer grammar builds the same trees for the core of the language", async () => {
  const querybox = await Querybox.load({ preset: "libris" });
  const own = ['a "b c" OR NOT (d AND -e) !f', 'förf:(a OR b) "k":"v" year >= 1 includeEplikt'];
  for (const query of [
    ...own,
    ...files("../shared/seeds")
      .flatMap(queries)
      .filter((it) => querybox.isWellFormed(it)),
  ]) {
    assert.equal(parser.parse(query).toString().replaceAll(",", " "), querybox.answer({ query }).tree);
  }
});
