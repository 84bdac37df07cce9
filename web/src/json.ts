// What goes into a WebAssembly module, and what comes out.

import type { Options, Range } from "./protocol.js";

/**
 * Half a surrogate pair is no text to Rust. Its replacement is as long, so offsets hold.
 * @internal
 */
export function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, "\uFFFD");
}

/** @internal */
export function toJson(value: object): string {
  return JSON.stringify(value, (_, item: unknown) => (typeof item === "string" ? wellFormed(item) : item));
}

/** @internal */
export function toRequest(request: Options): string {
  return toJson({ ...request, offsets: request.offsets ?? "utf16" });
}

/** @internal */
export function toRange([start = 0, end = 0]: Uint32Array): Range {
  return { start, end };
}
