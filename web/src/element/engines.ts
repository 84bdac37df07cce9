// The engine of a box. It starts on a small module, and takes the whole one only when it must.

import { fetchModule, isWholeReady, startWhole } from "../modules.js";
import type { Preset } from "../presets.js";
import { loadConfig, Querybox } from "../querybox.js";
import { SmallEngine, startSmall } from "./small.js";

/** A long text, several patterns or a search by position may meet a limit of the search engine. */
const NEAR_A_LIMIT = /^.{200}|[*?~].*[*?~"]|\p{Lu}\/\d/su;

/** @internal */
export class BoxEngine {
  readonly #stopWords: Set<string>;
  #whole?: Querybox;
  #hasAsked = false;

  /** With no `small`, the whole module must have loaded. Throws the cause if it refuses `config`. */
  constructor(
    private readonly config: { solr?: { "stop-words"?: unknown } },
    private readonly small?: SmallEngine,
  ) {
    this.#stopWords = new Set([config.solr?.["stop-words"] ?? []].flat().map(String));
    if (!small) this.#whole = new Querybox(config);
  }

  /** The best that has loaded. */
  get current(): Querybox | SmallEngine {
    return isWholeReady || !this.small ? (this.#whole ??= new Querybox(this.config)) : this.small;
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
let started: Promise<void> | undefined;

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
    const small = isWholeReady ? undefined : SmallEngine.of(config);
    if (!small) await startWhole();
    return new BoxEngine(config, small);
  };
  const engine = loaded.get(key) ?? load();
  loaded.set(key, engine);
  engine.catch(() => loaded.delete(key));
  return engine;
}

/** A site may serve only querybox.wasm. */
function startEither(): Promise<void> {
  started ??= fetchModule(new URL("./query-box.wasm", import.meta.url)).then(startSmall);
  return started.catch(() => startWhole());
}

async function fetchText(url: string): Promise<string> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: HTTP ${response.status}`);
  return response.text();
}
