import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";

import { protocolTypes, TYPES } from "../../dist/tools/protocol.js";

test("the types of the protocol are not stale", async () => {
  const types = await protocolTypes();
  if (process.env.UPDATE_EXPECT) writeFileSync(TYPES, types);
  assert.equal(readFileSync(TYPES, "utf8"), types, "run `npm run protocol`");
});
