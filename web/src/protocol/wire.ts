// Generated from the Rust types by `npm run protocol`. Do not edit.

export type Message = Request | Answer | Failure;
export type Counted = "alternatives" | "conditions";
/**
 * A search engine.
 */
export type Engine = "solr" | "opensearch";
export type FacetAction = "add" | "replace" | "remove" | "exclude" | "alternative";
export type Join = "and" | "or" | "AND" | "OR";
/**
 * A condition on records.
 */
export type Node =
  | "all"
  | {
      term: Term;
    }
  | {
      raw: Term;
    }
  | {
      alias: string;
    }
  | {
      list: Node[];
    }
  | {
      and: Node[];
    }
  | {
      or: Node[];
    }
  | {
      not: Node;
    }
  | {
      required: Node;
    }
  | {
      group: Group;
    }
  | {
      boost: {
        inner: Node;
        /**
         * A decimal number that is not negative.
         */
        weight: string;
      };
    }
  | {
      near: {
        /**
         * The most words that may stand between them.
         */
        distance: number;
        /**
         * Two nodes, each a word, a wildcard word, or a group of those joined by OR.
         */
        operands: Node[];
      };
    }
  | {
      nested: {
        /**
         * The key of the field that stands for the children.
         */
        field: string;
        inner: Node;
      };
    };
/**
 * What a term looks for. Its text has no escapes, but for a pattern's.
 */
export type Value =
  | {
      word: string;
    }
  | {
      phrase: {
        /**
         * How many moves of its words are allowed.
         */
        slop?: number;
        /**
         * The words.
         */
        text: string;
      };
    }
  | {
      wildcard: string;
    }
  | {
      "wildcard-phrase": {
        /**
         * The words, written like a wildcard word.
         */
        pattern: string;
        /**
         * How many words may stand between them.
         */
        slop?: number;
      };
    }
  | {
      fuzzy: {
        /**
         * One or two.
         */
        edits: number;
        /**
         * The word.
         */
        text: string;
      };
    }
  | {
      identifier: {
        scheme: Scheme;
        /**
         * As it was typed.
         */
        text: string;
      };
    }
  | {
      boolean: boolean;
    }
  | "exists"
  | {
      exactly: Point;
    }
  | {
      range: {
        /**
         * Where it ends.
         */
        high?: End | null;
        /**
         * Where it starts.
         */
        low?: End | null;
      };
    };
/**
 * A kind of identifier.
 */
export type Scheme = "isbn" | "issn" | "doi";
/**
 * One typed value.
 */
export type Point =
  | {
      number: string;
    }
  | {
      period: string;
    }
  | {
      relative: string;
    }
  | {
      text: string;
    };
/**
 * What made a group.
 */
export type GroupKind =
  | "parentheses"
  | "aside"
  | "either"
  | "identifier"
  | {
      box: number | null;
    };
export type Offsets = "utf8" | "utf16" | "chars";
/**
 * A part of an answer.
 */
export type Part =
  | "tree"
  | "reading"
  | "diagnostics"
  | "highlights"
  | "completions"
  | "solr"
  | "explanation"
  | "explicit"
  | "fixed"
  | "keys"
  | "brackets"
  | "html"
  | "ansi"
  | "nodes"
  | "meaning"
  | "fallback"
  | "opensearch"
  | "counting"
  | "alternatives"
  | "conditions"
  | "guide"
  | "summary"
  | "summary_html"
  | "form";
/**
 * The shape of a Solr request.
 */
export type Style = "nested" | "inline" | "json" | "handler";
/**
 * A request to whichever engine was asked for.
 */
export type EngineRequest = SolrRequest | OpenSearchRequest;
/**
 * How much a diagnostic matters, in rising order.
 */
export type Severity = "hint" | "warning" | "error";

/**
 * One search, and what is wanted of it. It has exactly one of `query`, `boxes`, `queryset` and `meaning`.
 */
export interface Request {
  /**
   * The alternatives for the summary, in place of a `reply`.
   */
  alternatives?: Alternative[];
  /**
   * A form. Blank boxes are left out.
   */
  boxes?: FormBox[];
  /**
   * What Solr's spellchecker has made of the search's words. That becomes the first alternative.
   */
  collation?: string;
  /**
   * What `counting` counts. The default is the alternatives.
   */
  count?: Counted;
  /**
   * An offset, for `completions` and `brackets`.
   */
  cursor?: number;
  /**
   * The engine for `diagnostics`, `fallback` and `counting`. It is OpenSearch where only that part is asked for.
   */
  engine?: Engine;
  /**
   * A click on a facet.
   */
  facet?: FacetChange;
  /**
   * Whether the fallback was sent, so that the summary says what it gives up.
   */
  fell_back?: boolean;
  /**
   * The key of the field for the terms that have no key.
   */
  field?: string;
  /**
   * The keys of a form's boxes, for the part `form`. An empty one is the box with no field.
   */
  form?: (string | null)[];
  /**
   * What the parameters of the Solr handler hold, by which a `qf` that is a reference can be followed.
   */
  handler?: {
    [k: string]: string;
  };
  /**
   * How many hits the search has, for the summary. With a `reply` or `alternatives`, the default is 0.
   */
  hits?: number;
  /**
   * Any value. It is echoed exactly.
   */
  id?: {
    [k: string]: unknown;
  };
  /**
   * How the boxes are combined.
   */
  join?: Join;
  /**
   * Labels for opaque values, by the field's key and then the value.
   */
  labels?: {
    [k: string]: {
      [k: string]: string;
    };
  };
  /**
   * The template of the links in `summary_html`, such as `/catalog?q={query}`.
   */
  link?: string;
  /**
   * The language of messages, such as `sv`.
   */
  locale?: string;
  /**
   * A meaning that an answer gave, or one that was built.
   */
  meaning?: Meaning;
  /**
   * The unit of all offsets but those in a meaning.
   */
  offsets?: Offsets;
  /**
   * With none: tree, reading, diagnostics, highlights, completions, solr, and fallback if there is one.
   */
  parts?: Part[];
  /**
   * The text that was typed.
   */
  query?: string;
  /**
   * A query written as data.
   */
  queryset?: {
    [k: string]: unknown;
  };
  /**
   * Limits the highlights.
   */
  range?: Window;
  /**
   * The engine's reply to `counting`, for the part `alternatives` or `conditions`.
   */
  reply?: {
    [k: string]: unknown;
  };
  /**
   * Whether an error refuses the search.
   */
  strict?: boolean;
  /**
   * The shape of the Solr request.
   */
  style?: Style;
}
/**
 * A search beside the one that was typed, and its hits.
 */
export interface Alternative {
  /**
   * How many hits it has.
   */
  count: number;
  /**
   * What it is, for a button.
   */
  label: string;
  /**
   * A whole query, to search with no default field.
   */
  query: string;
}
/**
 * One box of a form.
 */
export interface FormBox {
  field?: string;
  query?: string;
}
/**
 * A change to the conditions on one field. Only `remove` can do without a value.
 */
export interface FacetChange {
  action: FacetAction;
  field: string;
  value?: unknown;
}
/**
 * What a search means.
 */
export interface Meaning {
  /**
   * What each alias in the tree stands for. The configuration decides this, so it is not read.
   */
  aliases?: Alias[];
  /**
   * The configured filters that no alias has lifted. They are not read either.
   */
  filters?: Node[];
  root: Node;
  /**
   * The query that the ranges refer to. Only its punctuation is ever read from here.
   */
  text?: string | null;
}
/**
 * What an alias stands for.
 */
export interface Alias {
  /**
   * The word.
   */
  name: string;
  /**
   * Its condition. An alias with none only lifts filters, and counts as if it were not there.
   */
  query?: Node | null;
}
/**
 * One value in one field.
 */
export interface Term {
  /**
   * The text without soft hyphens and with its accents composed, where that differs. It matches too.
   */
  clean?: string | null;
  /**
   * The field's key. It is empty for text with no key.
   */
  field?: string;
  /**
   * Where it was typed.
   */
  range?: Span | null;
  value: Value;
}
/**
 * A stretch of the query, or of a form's box, in UTF-8 bytes.
 */
export interface Span {
  /**
   * The byte after its last.
   */
  end: number;
  /**
   * Its first byte.
   */
  start: number;
}
/**
 * One end of a range. A period counts whole, in or out.
 */
export interface End {
  /**
   * Whether that value lies in the range.
   */
  included: boolean;
  point: Point;
}
/**
 * Parentheses, or a box of a form.
 */
export interface Group {
  /**
   * The key of the field whose terms form a list inside it.
   */
  field?: string;
  inner: Node;
  kind?: GroupKind;
}
/**
 * A stretch of the query. An absent end is open.
 */
export interface Window {
  end?: number;
  start?: number;
}
/**
 * The parts that were asked for.
 */
export interface Answer {
  /**
   * The searches that do find something, the nearest first.
   */
  alternatives?: Alternative[];
  /**
   * The query in colour for a terminal.
   */
  ansi?: string | null;
  /**
   * The pair that touches the cursor.
   */
  brackets?: RangeOfUint[];
  completions?: Completions;
  /**
   * Each condition with its own count.
   */
  conditions?: Alternative[];
  /**
   * The request that counts the alternatives or the conditions, unless there are none.
   */
  counting?: EngineRequest | null;
  counting_fallback?: EngineRequest;
  /**
   * Errors, warnings and hints, by position.
   */
  diagnostics?: Diagnostic[];
  /**
   * The reading as a sentence.
   */
  explanation?: string | null;
  /**
   * The same with every parenthesis.
   */
  explicit?: string | null;
  facet?: Faceted;
  /**
   * What to send if the engine refuses the first request.
   */
  fallback?: EngineRequest | null;
  /**
   * What the fallback gives up, if there is one.
   */
  fallback_diagnostics?: Diagnostic[];
  /**
   * The query mended.
   */
  fixed?: string | null;
  /**
   * The search as the boxes of a form. It is null if query text cannot say it.
   */
  form?: Form | null;
  guide?: Guide;
  /**
   * The colours of the text, in order.
   */
  highlights?: Highlight[];
  /**
   * The query in colour, with its text escaped.
   */
  html?: string | null;
  /**
   * The request's own.
   */
  id?: {
    [k: string]: unknown;
  };
  /**
   * The known keys.
   */
  keys?: Key[];
  /**
   * The reading as data.
   */
  meaning?: Meaning | null;
  /**
   * The tree's elements in order.
   */
  nodes?: TreeElement[];
  /**
   * The body to post to `_search`. It is null when the search is refused.
   */
  opensearch?: OpenSearchRequest | null;
  /**
   * Query text with the same reading.
   */
  reading?: string | null;
  /**
   * All that a client must send to Solr. It is null when the search is refused.
   */
  solr?: SolrRequest | null;
  summary?: Summary;
  /**
   * The same as a fragment of HTML, which is empty if there is nothing to say.
   */
  summary_html?: string;
  /**
   * The tree in corpus notation.
   */
  tree?: string | null;
}
export interface RangeOfUint {
  end: number;
  start: number;
}
/**
 * What may be typed at a cursor.
 */
export interface Completions {
  end: number;
  /**
   * The key of the field that is being typed in, if any.
   */
  field: string | null;
  /**
   * The suggestions that start with the prefix.
   */
  items: Completion[];
  /**
   * What is typed of the word or phrase before the cursor, without its quote and escapes.
   */
  prefix: string;
  /**
   * Whether the range is a phrase, so that its replacement should be one too.
   */
  quoted: boolean;
  start: number;
  /**
   * The whole value, where plain words come before the prefix: `le gu` in `author:le gu`.
   */
  value?: TypedValue | null;
}
/**
 * One suggestion.
 */
export interface Completion {
  /**
   * The label of its field or alias, or what its operator does.
   */
  detail: string | null;
  /**
   * What it is.
   */
  kind: string;
  /**
   * What a menu shows.
   */
  label: string;
  /**
   * The query text that replaces the range.
   */
  text: string;
}
/**
 * A value of several words that is being typed.
 */
export interface TypedValue {
  end: number;
  /**
   * The key of its field, if any.
   */
  field: string | null;
  /**
   * All that is typed of it before the cursor.
   */
  prefix: string;
  start: number;
}
/**
 * Post `params` as a form, or `json` as the body.
 */
export interface SolrRequest {
  json?: {
    [k: string]: unknown;
  };
  params?: {
    [k: string]: string | string[];
  };
}
/**
 * The body of a search on OpenSearch or Elasticsearch.
 */
export interface OpenSearchRequest {
  query: {
    [k: string]: unknown;
  };
}
/**
 * Something to tell the searcher about the query.
 */
export interface Diagnostic {
  /**
   * In a form, the index of the box that `range` refers to.
   */
  box?: number;
  /**
   * What kind of thing it is.
   */
  code: string;
  end: number;
  /**
   * Ways to mend it, the likeliest first.
   */
  fixes: Fix[];
  /**
   * A sentence in a searcher's words. It quotes the query, so escape it like any user's text.
   */
  message: string;
  /**
   * In a queryset, the JSON Pointer of the bad element.
   */
  path?: string;
  severity: Severity;
  start: number;
  /**
   * Whether more typing at the end could mend it.
   */
  unfinished: boolean;
}
/**
 * A way to mend a diagnostic.
 */
export interface Fix {
  /**
   * Edits that do not overlap, in order. All their ranges refer to the unchanged text.
   */
  edits: Edit[];
  /**
   * What it does, for a button.
   */
  label: string;
}
/**
 * The replacement of a range of text.
 */
export interface Edit {
  end: number;
  start: number;
  text: string;
}
/**
 * A query with one condition changed.
 */
export interface Faceted {
  edits: Edit[];
  query: string;
}
/**
 * A query as the boxes of a form. In JSON, it is itself a request.
 */
export interface Form {
  /**
   * Those that are not blank, in the form's order.
   */
  boxes: FilledBox[];
  /**
   * How they are combined.
   */
  join: "and" | "or";
}
/**
 * One box of a form, and its text.
 */
export interface FilledBox {
  /**
   * Its key as the form has it. The box for what is left has none.
   */
  field?: string;
  /**
   * Its text.
   */
  query: string;
}
/**
 * What a search box can tell of its fields and syntax.
 */
export interface Guide {
  /**
   * The fields that have a key.
   */
  fields: GuideField[];
  /**
   * An example of each kind of syntax.
   */
  syntax: GuideLine[];
  words: GuideWords;
}
/**
 * A field that has a key.
 */
export interface GuideField {
  /**
   * Its key, and then its other names.
   */
  keys: string[];
  /**
   * Its label.
   */
  label: string;
  /**
   * The key as it is typed, with its colon.
   */
  text: string;
}
/**
 * An example, and what it does.
 */
export interface GuideLine {
  /**
   * A few words.
   */
  detail: string;
  /**
   * Query text.
   */
  example: string;
}
/**
 * What a search box says beside its messages.
 */
export interface GuideWords {
  close: string;
  error: string;
  guide: string;
  hint: string;
  no_problems: string;
  suggestions: string;
  unfinished: string;
  warning: string;
}
/**
 * A stretch of the query and its colour.
 */
export interface Highlight {
  end: number;
  start: number;
  /**
   * Its colour.
   */
  tag: string;
}
/**
 * A known key in a query, and how far it reaches.
 */
export interface Key {
  /**
   * Whether it is also read as a word of a title.
   */
  ambiguous: boolean;
  end: number;
  /**
   * The field's own key, whichever of its names was typed.
   */
  field: string;
  /**
   * The field's label.
   */
  label: string;
  start: number;
}
/**
 * An element of the syntax tree, in a flat list that any JSON parser can take.
 */
export interface TreeElement {
  /**
   * How many elements lie above it.
   */
  depth: number;
  end: number;
  /**
   * Whether it marks something missing or stray.
   */
  error: boolean;
  /**
   * The name of its kind.
   */
  kind: string;
  start: number;
  /**
   * Whether it is a token, rather than a node.
   */
  token: boolean;
}
/**
 * What a results page says of a search. Its texts quote the searcher, so escape them.
 */
export interface Summary {
  /**
   * The searches that do find something.
   */
  alternatives: Offer[];
  /**
   * The first twelve conditions. A query of more than 2 KB has none.
   */
  conditions: SummaryCondition[];
  /**
   * The sentence that says why nothing was found, if that is so.
   */
  empty: string | null;
  /**
   * A phrase that says how many more there are, if there are any.
   */
  more: string | null;
  /**
   * What was repaired or doubted, the gravest first.
   */
  notes: Note[];
  /**
   * Whether the search is only words and phrases, so that a page need not list its conditions.
   */
  plain: boolean;
}
/**
 * An alternative, with its count in words.
 */
export interface Offer {
  /**
   * How many hits it has.
   */
  count: number;
  /**
   * What it changes.
   */
  label: string;
  /**
   * A whole query, to search with no default field.
   */
  query: string;
  /**
   * The same as in `6 results`.
   */
  results: string;
}
/**
 * One condition that every hit meets.
 */
export interface SummaryCondition {
  /**
   * The key of its field, if it is one value there.
   */
  field?: string | null;
  /**
   * What it asks for.
   */
  label: string;
  /**
   * That value, by which a site can find a label of its own.
   */
  value?: string | null;
  /**
   * The whole query less this condition, to search with no default field.
   */
  without: string;
}
/**
 * Something that was repaired or doubted.
 */
export interface Note {
  /**
   * The code of its diagnostic.
   */
  code: string;
  /**
   * A sentence, with the searcher's own text between backticks.
   */
  message: string;
  /**
   * The other ways to read the query.
   */
  readings: OtherReading[];
  severity: Severity;
  /**
   * The text that it is about, if the sentence does not quote that.
   */
  typed: string | null;
}
/**
 * Another way to read a query.
 */
export interface OtherReading {
  /**
   * What it does.
   */
  label: string;
  /**
   * A whole query, to search with no default field.
   */
  query: string;
}
/**
 * The answer to a bad request. A broken query gets diagnostics instead.
 */
export interface Failure {
  error: RequestError;
  /**
   * The request's own.
   */
  id?: {
    [k: string]: unknown;
  };
}
/**
 * What is wrong with a request.
 */
export interface RequestError {
  code: string;
  message: string;
}
