// Suggestions from the answers that endpoints give, with a real Solr's among them.

import assert from "node:assert/strict";
import { test } from "node:test";

import { suggestFrom } from "../../dist/index.js";

const solr = process.env.QUERYBOX_TEST_SOLR;
const withSolr = { skip: !solr && "this needs the Solr that `cargo xtask test` starts" };

async function suggested(url, prefix = "ab") {
  const found = await suggestFrom(url, { pause: 0 })({ field: "author", prefix });
  return found.map(({ value, count }) => (count === undefined ? value : [value, count]));
}
const fromJson = (json) => suggested(`data:application/json,${encodeURIComponent(JSON.stringify(json))}`);

test("the usual shapes are read", async () => {
  for (const [json, expected] of [
    [
      ["a", "b"],
      ["a", "b"],
    ],
    [
      [1965, 1966],
      ["1965", "1966"],
    ],
    [["ab", ["abc"]], ["abc"]],
    [[{ name: "a", count: 2 }], [["a", 2]]],
    [{ errors: ["slow"], results: [{ value: "a" }] }, ["a"]],
    [{ aggregations: { names: { buckets: [{ key: "a", doc_count: 3 }] } } }, [["a", 3]]],
    [{ results: [] }, []],
  ])
    assert.deepEqual(await fromJson(json), expected);
});

test("an unknown shape is logged, and a list of errors is not offered", async (t) => {
  const warn = t.mock.method(console, "warn", () => {});
  assert.deepEqual([await fromJson({ errors: ["No index"] }), await fromJson([{ odd: 1 }])], [[], []]);
  assert.equal(warn.mock.callCount(), 2);
});

test("Solr's facets, terms and suggester are read", withSolr, async () => {
  const facet = "select?q=*:*&rows=0&facet=true&facet.field=language&facet.prefix={prefix}";
  const buckets = 'select?q=*:*&rows=0&json.facet={a:{type:terms,field:language,prefix:"{prefix}"}}';
  const terms = "select?q=*:*&rows=0&terms=true&terms.fl=language&terms.prefix={prefix}";
  for (const path of [facet, buckets, terms, "suggest?suggest.build=true&suggest.q={prefix}"])
    for (const lists of ["flat", "map", "arrarr"]) {
      const found = await suggested(`${solr}/catalog/${path}&json.nl=${lists}`, "sw");
      assert.equal([found[0]].flat()[0], "swe", `${path} as ${lists}`);
      assert.equal(found.length, 1);
    }
});
