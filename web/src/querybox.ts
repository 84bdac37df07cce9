// Wraps the WebAssembly module's engine and documents.

import { type Draft, Engine } from "querybox-wasm";
import { parse } from "smol-toml";

import { toJson, toRange, toRequest, wellFormed } from "./json.js";
import { loadLanguages, withMessages } from "./languages.js";
import { startWhole } from "./modules.js";
import { type Preset, presetToml } from "./presets.js";
import type { Answer, Edit, Options, Range, Request } from "./protocol.js";

export interface LoadOptions {
  /** The text of a TOML configuration, or the same as an object. A promise of it loads beside the module. */
  config?: string | object | Promise<string | object>;
  /** A built-in configuration, where there is no `config`. The default is "catalog". */
  preset?: Preset;
  /** The languages to load beside English, such as `["sv"]`. The default is all. */
  locales?: readonly string[];
  /** Where querybox.wasm is, if not beside this script. Only the first load uses it. */
  wasm?: string | URL | BufferSource;
}

/** A configuration, ready to read searches with. */
export class Querybox {
  readonly #engine: Engine;

  /** Rejects with the cause if the module does not load or the configuration is wrong. */
  static async load(options: LoadOptions = {}): Promise<Querybox> {
    const [config] = await Promise.all([loadConfig(options), startWhole(options.wasm)]);
    return new Querybox(config);
  }

  /** @internal */
  constructor(config: object) {
    this.#engine = throwingErrors(() => new Engine(toJson(config)));
  }

  /** Answers one request of the protocol. */
  answer(request: Request): Answer {
    return ask(this.#engine, request);
  }

  /** Starts a document, which takes edits and reparses only the terms around them. */
  document(text = ""): QueryDocument {
    return new QueryDocument(this.#engine.draft(text));
  }

  /** Parses `text` and no more, and says whether its tree is free of `⚠`. */
  isWellFormed(text: string): boolean {
    return this.#engine.isWellFormed(text);
  }

  /** Gives back its memory now, rather than at garbage collection. Its documents live on. */
  free(): void {
    this.#engine.free();
  }
}

/** A query that is being edited. */
export class QueryDocument {
  readonly #draft: Draft;

  /** @internal */
  constructor(draft: Draft) {
    this.#draft = draft;
  }

  get text(): string {
    return this.#draft.text();
  }

  /**
   * Applies all of `edits` or none, and gives the range that was reparsed. Their ranges all refer
   * to the text as it is now. Throws for one that is out of range or inside a character.
   */
  edit(edits: readonly Edit[]): Range {
    const spans = edits.flatMap(({ start, end, text }) => [start, end, text.length]);
    if (spans.some((offset) => offset !== offset >>> 0)) {
      throw new Error("an edit's offsets must be whole numbers within the text");
    }
    const inserted = edits.map((edit) => wellFormed(edit.text)).join("");
    return toRange(throwingErrors(() => this.#draft.edit(Uint32Array.from(spans), inserted)));
  }

  /** Takes the whole new text, finds what changed, and gives the range that was reparsed. */
  setText(text: string): Range {
    return toRange(this.#draft.setText(text));
  }

  /** Answers a request about this text, with the tree that it already has. */
  answer(options: Options = {}): Answer {
    return ask(this.#draft, options);
  }

  /** Gives back its memory now, rather than at garbage collection. */
  free(): void {
    this.#draft.free();
  }
}

/** @internal */
export async function loadConfig({ config, preset = "catalog", locales }: LoadOptions): Promise<object> {
  const [source, messages] = await Promise.all([config ?? presetToml(preset), loadLanguages(locales)]);
  return withMessages(typeof source === "string" ? parse(source.replace(/^\uFEFF/, "")) : source, messages);
}

function ask(target: Engine | Draft, request: Options): Answer {
  return JSON.parse(target.answer(toRequest(request))) as Answer;
}

/** The module throws bare strings. */
function throwingErrors<T>(run: () => T): T {
  try {
    return run();
  } catch (thrown) {
    throw typeof thrown === "string" ? new Error(thrown) : thrown;
  }
}
