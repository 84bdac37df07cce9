export type * from "./protocol.js";
export { Querybox, type QueryDocument, type LoadOptions } from "./querybox.js";
export type { Preset } from "./presets.js";
export type { Suggest, Suggestion } from "./completion.js";
export { type EndpointOptions, suggestFrom } from "./endpoint.js";
export { summaryHtml } from "./summary.js";
export type { QueryState } from "./state.js";
