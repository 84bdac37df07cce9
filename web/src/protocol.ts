// The JSON protocol as types. Offsets are UTF-16 units, unless a request asks for "utf8".

export interface Range {
  start: number;
  end: number;
}

/** The replacement of a range of text. */
export interface Edit extends Range {
  text: string;
}

export type Style = "nested" | "inline" | "json";

/** A part of an answer that a request may ask for. */
export type Part = Exclude<keyof Answer, "id" | "error" | "facet">;

/** What a request may say beside its search. */
export interface Options {
  id?: unknown;
  style?: Style;
  strict?: boolean;
  /** The key of the terms that name none. */
  field?: string;
  cursor?: number;
  offsets?: "utf8" | "utf16";
  /** With none: tree, reading, diagnostics, highlights, completions and solr. */
  parts?: Part[];
  /** Limits the highlights. */
  range?: Partial<Range>;
  facet?: { action: "add" | "replace" | "remove"; field: string; value?: string | number | boolean };
}

export type Search =
  | { query: string }
  | { boxes: { field?: string; query: string }[]; join?: "and" | "or" }
  | { queryset: object };

export type Request = Search & Options;

/** The parts that were asked for, or else `error`. */
export interface Answer {
  id?: unknown;
  /** Set when the request itself is bad. A broken query gets diagnostics instead. */
  error?: { code: string; message: string };
  tree?: string | null;
  reading?: string | null;
  explicit?: string | null;
  explanation?: string | null;
  fixed?: string | null;
  html?: string | null;
  ansi?: string | null;
  diagnostics?: Diagnostic[];
  highlights?: (Range & { tag: string })[];
  keys?: (Range & { field: string; label: string; ambiguous: boolean })[];
  nodes?: (Range & { kind: string; depth: number; token: boolean; error: boolean })[];
  brackets?: Range[];
  completions?: Completions;
  facet?: { query: string; edits: Edit[] };
  solr?: SolrRequest | null;
}

export interface Diagnostic extends Range {
  code: string;
  severity: "error" | "warning" | "hint";
  /** Whether more typing at the end could mend it. */
  unfinished: boolean;
  message: string;
  fixes: Fix[];
  box?: number;
  path?: string;
}

export interface Fix {
  label: string;
  edits: Edit[];
}

export interface Completions extends Range {
  field: string | null;
  prefix: string;
  quoted: boolean;
  items: { label: string; text: string; kind: string; detail: string | null }[];
}

/** Post `params` as a form, or `json` as the body. */
export interface SolrRequest {
  params?: Record<string, string | string[]>;
  json?: object;
}
