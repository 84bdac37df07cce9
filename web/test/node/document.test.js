import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { Querybox, summaryHtml } from "../../dist/index.js";
import { jumble, project, random } from "../support.js";

const instantiate = WebAssembly.instantiate;
let memory;
WebAssembly.instantiate = async (...args) => {
  const made = await instantiate(...args);
  // Node compiles modules of its own, too.
  if (made.instance?.exports.engine_new) memory = made.instance.exports.memory;
  return made;
};
const querybox = await Querybox.load();

test("the whole module is at most 260 KB gzipped", () => {
  assert.ok(gzipSync(readFileSync(project("web/dist/querybox.wasm"))).length <= 260_000);
});

test("letter case beyond ASCII is changed by JavaScript", async () => {
  const config = { fields: { år: { label: "årtal", type: "integer", field: "year" } } };
  const swedish = await Querybox.load({ config });
  const answer = swedish.answer({ query: "ÅR:1990", parts: ["reading", "explanation"] });
  assert.deepEqual(answer, { reading: "år:1990", explanation: "Årtal is 1990." });
});

test("edits in UTF-16 give the answers of a fresh parse", () => {
  const pick = random(2);
  const document = querybox.document();
  let chars = [];
  for (let step = 0; step < 3000; step++) {
    const [at, removed, text] = [pick(chars.length + 1), pick(chars.length > 60 ? 12 : 3), jumble(pick, 3)];
    const offset = (index) => chars.slice(0, index).join("").length;
    document.edit([{ start: offset(at), end: offset(at + removed), text }]);
    chars = chars.toSpliced(at, removed, ...text);
    assert.deepEqual(document.answer(), querybox.answer({ query: chars.join("") }));
  }
});

test("a document reports what it reparsed, and refuses a bad edit", () => {
  const document = querybox.document("😀 a b c d e f");
  assert.deepEqual(document.setText("😀 a b c dx e f"), { start: 5, end: 11 });
  assert.throws(() => document.edit([{ start: 1, end: 1, text: "x" }]), /inside a character/);
  assert.throws(
    () =>
      document.edit([
        { start: 0, end: 0, text: "x" },
        { start: 5, end: 99, text: "" },
      ]),
    /past the end/,
  );
  assert.throws(() => document.edit([{ start: -1, end: 0.5, text: "" }]), /whole numbers/);
  assert.equal(document.text, "😀 a b c dx e f");
});

test("memory is flat over 100,000 edits", () => {
  const document = querybox.document("title:dune AND (herbert OR frank)");
  const type = (count) => {
    for (let step = 0; step < count; step++) {
      document.edit([step % 2 ? { start: 8, end: 9, text: "" } : { start: 8, end: 8, text: "x" }]);
      document.answer({ parts: ["diagnostics", "highlights"] });
    }
    return memory.buffer.byteLength;
  };
  assert.equal(type(1000), type(100_000));
});

test("hostile text, half a character and a bad configuration are all told plainly", async () => {
  for (const unit of ["(", "a:(", "NOT ", "(a OR b AND c "])
    assert.match(
      JSON.stringify(querybox.answer({ query: `${unit.repeat(50_000)}a` }).diagnostics),
      /too-deep|too-many/,
    );
  assert.equal(querybox.answer({ query: "\ud83d AND" }).diagnostics[0].start, 2);
  assert.equal(querybox.answer({}).error.code, "bad-request");
  await assert.rejects(Querybox.load({ config: "[sintax]" }), /did you mean `syntax`/);
  await assert.rejects(Querybox.load({ preset: "none" }), /unknown preset/);
});

test("a summary counts the alternatives of an empty result, and a bad link throws", async () => {
  const request = { query: "dune year:1066", link: "?q={query}" };
  const send = async () => ({
    facets: { count: 6, qb0: { count: 6 }, qb1: { count: 6 }, qb2: { count: 6 } },
  });
  assert.match(await summaryHtml(querybox, { ...request, hits: 0 }, send), /6 results/);
  assert.match(await summaryHtml(querybox, { ...request, hits: 1 }, assert.fail), /href="\?q=dune"/);
  await assert.rejects(summaryHtml(querybox, { ...request, link: "/" }), /\{query\}/);
});

test("any id comes back, and data that nests too deep is an error", () => {
  for (const id of [0, -1.5, "é", [1, { a: null }]])
    assert.deepEqual(querybox.answer({ id, query: "a", parts: [] }), { id });
  const deep = JSON.parse("[".repeat(2000) + "]".repeat(2000));
  assert.equal(querybox.answer({ queryset: { fields: deep } }).error.code, "bad-json");
});
