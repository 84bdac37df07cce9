// The JSON protocol as types. Offsets are UTF-16 units, unless a request asks for "utf8".

import type * as wire from "./protocol/wire.js";

export type {
  Alternative,
  Completions,
  Diagnostic,
  Edit,
  Fix,
  Guide,
  Meaning,
  Node as MeaningNode,
  Part,
  Style,
} from "./protocol/wire.js";

export interface Range {
  start: number;
  end: number;
}

/** What a request may say beside its search. */
export type Options = Omit<
  wire.Request,
  "query" | "boxes" | "join" | "queryset" | "meaning" | "id" | "reply" | "facet"
> & {
  id?: unknown;
  reply?: unknown;
  facet?: Omit<wire.FacetChange, "value"> & { value?: string | number | boolean };
};

export type Search =
  | { query: string }
  | { boxes: wire.FormBox[]; join?: wire.Join }
  | { queryset: object }
  | { meaning: wire.Meaning };

export type Request = Search & Options;

/** Post `params` as a form, or `json` as the body. */
export type SolrRequest = Omit<wire.SolrRequest, "json"> & { json?: object };

/** The parts that were asked for, or else `error`. The requests that it holds are for Solr. */
export interface Answer extends Omit<
  wire.Answer,
  "id" | "solr" | "opensearch" | "fallback" | "counting" | "counting_fallback"
> {
  id?: unknown;
  /** Set when the request itself is bad. A broken query gets diagnostics instead. */
  error?: wire.RequestError;
  solr?: SolrRequest | null;
  fallback?: SolrRequest | null;
  counting?: SolrRequest | null;
  counting_fallback?: SolrRequest;
}
