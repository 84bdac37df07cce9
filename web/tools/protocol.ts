// Derives the TypeScript types of the protocol from its OpenAPI document, which comes from the Rust types.

import { readFileSync } from "node:fs";

import { compile, type JSONSchema } from "json-schema-to-typescript";
import { resolveConfig } from "prettier";

export const TYPES = "src/protocol/wire.ts";

/** A request may say null for a key that it leaves out, but its type is plainer without. */
function withoutNulls(schema: JSONSchema): void {
  for (const property of Object.values(schema.properties ?? {}) as JSONSchema[]) {
    if (Array.isArray(property.type)) property.type = property.type.filter((type) => type !== "null");
    property.anyOf &&= property.anyOf.filter((option) => option.type !== "null");
  }
}

/** The text of the file of types. Run it in the `web` folder. */
export async function protocolTypes(): Promise<string> {
  const document = readFileSync("../crates/cli/src/serve/openapi.json", "utf8");
  // A description beside a reference would make a second copy of its type.
  const bare = (_: string, schema: JSONSchema | null): unknown =>
    schema?.$ref ? { $ref: schema.$ref.replace("components/schemas", "definitions") } : schema;
  const definitions = (JSON.parse(document, bare) as { components: { schemas: Record<string, JSONSchema> } })
    .components.schemas;
  const { Request: request = {}, FormBox = {}, Window = {}, Diagnostic = {} } = definitions;
  delete request.oneOf;
  [request, FormBox, Window, Diagnostic].forEach(withoutNulls);
  const root = {
    definitions,
    anyOf: ["Request", "Answer", "Failure"].map((name) => ({ $ref: `#/definitions/${name}` })),
  };
  const bannerComment = "// Generated from the Rust types by `npm run protocol`. Do not edit.";
  return compile(root, "Message", { bannerComment, style: (await resolveConfig(TYPES)) ?? {} });
}
