export type * from "./protocol.js";
export { Querybox, type QueryDocument, type LoadOptions } from "./querybox.js";
export type { Preset } from "./presets.js";
