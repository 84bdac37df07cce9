// The engine of a box. It starts on a small module, and takes the whole one only when it must.

import startSmall, { Engine as SmallEngine } from "query-box-wasm";
import { Engine } from "querybox-wasm";

import { fetchModule, isWholeReady, startWhole, startWholeNow } from "../modules.js";
import type { Preset } from "../presets.js";
import type { Options } from "../protocol.js";
import { loadConfig, Querybox } from "../querybox.js";

const SMALL_PARTS = ["diagnostics", "highlights", "keys", "brackets", "completions", "guide"];
const SMALL_OPTIONS = ["parts", "field", "locale", "cursor", "range", "offsets"];
/** A long text, several patterns or a search by position may meet a limit of the search engine. */
const NEAR_A_LIMIT = /^.{200}|[*?~].*[*?~"]|\p{Lu}\/\d/su;

/** @internal */
export class BoxEngine {
  readonly #stopWords: Set<string>;
  readonly #small?: Querybox;
  #whole?: Querybox;
  #hasAsked = false;

  constructor(private readonly config: { solr?: { "stop-words"?: unknown } }) {
    this.#stopWords = new Set([config.solr?.["stop-words"] ?? []].flat().map(String));
    if (isWholeReady) this.#whole = new Querybox(Engine, config);
    else this.#small = new Querybox(SmallEngine as typeof Engine, config);
  }

  /** The best that has loaded. */
  get current(): Querybox {
    return isWholeReady || !this.#small ? (this.#whole ??= new Querybox(Engine, this.config)) : this.#small;
  }

  /** Makes `current` able to answer `options`. */
  prepareFor(options: Options): void {
    const isSmall =
      options.parts?.every((part) => SMALL_PARTS.includes(part)) &&
      Object.keys(options).every((key) => SMALL_OPTIONS.includes(key));
    if (!isSmall) startWholeNow();
  }

  /** Only the whole module knows the search engine's limits and stop words, so a text that may meet them fetches it. */
  consider(text: string): void {
    if (
      this.#hasAsked ||
      !(
        NEAR_A_LIMIT.test(text) ||
        text
          .toLowerCase()
          .split(/\P{L}+/u)
          .some((word) => this.#stopWords.has(word))
      )
    )
      return;
    this.#hasAsked = true;
    startWhole().catch((error: unknown) =>
      console.warn("querybox: no warnings of the engine's limits", error),
    );
  }
}

const loaded = new Map<string, Promise<BoxEngine>>();
let started: Promise<unknown> | undefined;

/**
 * One engine for all the boxes that have the same configuration and language. Its parts load side by side.
 * @internal
 */
export function loadEngine(url: string | null, preset: string | null, locale: string): Promise<BoxEngine> {
  const key = JSON.stringify([url, preset, locale]);
  const load = async (): Promise<BoxEngine> => {
    const options = {
      config: url === null ? undefined : fetchText(url),
      preset: (preset ?? undefined) as Preset | undefined,
      locales: [locale],
    };
    const [config] = await Promise.all([loadConfig(options), isWholeReady || startEither()]);
    return new BoxEngine(config);
  };
  const engine = loaded.get(key) ?? load();
  loaded.set(key, engine);
  engine.catch(() => loaded.delete(key));
  return engine;
}

/** A site may serve only querybox.wasm. */
function startEither(): Promise<unknown> {
  started ??= fetchModule(new URL("./query-box.wasm", import.meta.url)).then((bytes) =>
    startSmall({ module_or_path: bytes }),
  );
  return started.catch(() => startWhole());
}

async function fetchText(url: string): Promise<string> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: HTTP ${response.status}`);
  return response.text();
}
