// The search box's own module, held against the whole one.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { parse } from "smol-toml";

import { Querybox } from "../../dist/index.js";
import { Engine, initSync } from "../../generated/query-box.js";
import { jumble, project, random, read } from "../support.js";

const module = readFileSync(project("web/dist/query-box.wasm"));
initSync({ module });

const parts = ["diagnostics", "keys", "brackets", "completions", "guide", "highlights"];
/** Only lowering finds these, which the small module lacks. */
const OF_LOWERING = ["only-stop-words", "pattern-too-complex", "positions-unknown"];

const draftOf = (config) => Engine.of(JSON.stringify(config)).draft();
const ask = (draft, request) => {
  const json = draft.answer(JSON.stringify(request));
  return json && JSON.parse(Buffer.from(json));
};

test("it is at most 130 KB gzipped", () => {
  assert.ok(gzipSync(module).length <= 130_000, `${gzipSync(module).length} bytes`);
});

for (const [file, starts] of [
  ["stored/config.toml", ["", "inSwedish ", "isbn:"]],
  ["nested/site.toml", ["", "contributor:(", "contributor.name:", "role:"]],
  ["typing/catalog.toml", ["", "0306406152 ", "has:"]],
]) {
  test(`it answers as the whole module does, under ${file}`, async () => {
    const config = parse(read(`test-data/${file}`));
    const [small, whole] = [draftOf(config), (await Querybox.load({ config, locales: [] })).document()];
    const [pick, codes] = [random(2), new Set()];
    for (let round = 0; round < 2000; round++) {
      const text = starts[pick(starts.length)] + jumble(pick, 12);
      const request = {
        parts,
        offsets: "utf16",
        cursor: pick(text.length + 1),
        field: ["", "title"][pick(2)],
      };
      const { start, end } = whole.setText(text);
      assert.deepEqual([...small.setText(text)], [start, end]);
      const answer = whole.answer(request);
      answer.diagnostics &&= answer.diagnostics.filter(({ code }) => !OF_LOWERING.includes(code));
      assert.deepEqual(ask(small, request), answer.error ? undefined : answer, text);
      answer.diagnostics?.forEach(({ code }) => codes.add(code));
    }
    assert.ok(codes.size >= 15, [...codes].join());
  });
}

test("it leaves a bad request, and one for another part, to the whole module", () => {
  const draft = draftOf({});
  assert.deepEqual(ask(draft, { parts: ["keys"] }), { keys: [] });
  for (const request of [
    {},
    { parts: ["solr"] },
    { parts, strict: true },
    { parts, field: "shelf" },
    { parts, cursor: 1 },
    { parts, cursor: -1 },
  ])
    assert.equal(ask(draft, request), undefined, JSON.stringify(request));
});
