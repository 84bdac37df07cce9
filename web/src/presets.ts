// The built-in configurations: the same files that the Rust crates hold.

import blacklight from "../../crates/querybox/presets/blacklight.toml";
import catalog from "../../crates/querybox/presets/catalog.toml";
import islandora from "../../crates/querybox/presets/islandora.toml";
import libris from "../../crates/querybox/presets/libris.toml";
import sample from "../../crates/querybox/presets/sample.toml";
import stanford from "../../crates/querybox/presets/stanford.toml";

export type Preset = "catalog" | "blacklight" | "stanford" | "libris" | "islandora" | "sample";

/** @internal */
export function presetToml(name: string): string {
  const presets: Record<Preset, string> = { catalog, blacklight, stanford, libris, islandora, sample };
  if (!Object.hasOwn(presets, name)) {
    throw new Error(`unknown preset "${name}"; expected one of ${Object.keys(presets).join(", ")}`);
  }
  return presets[name as Preset];
}
