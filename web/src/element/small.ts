// Wraps the box's own module, which has only what the box draws.

import start, { type Draft, Engine } from "query-box-wasm";

import { toJson, toRange, toRequest } from "../json.js";
import type { Answer, Options, Range } from "../protocol.js";

/** @internal */
export async function startSmall(bytes: BufferSource): Promise<void> {
  await start({ module_or_path: bytes });
}

/** @internal */
export class SmallEngine {
  private constructor(private readonly engine: Engine) {}

  /** Nothing if the configuration is wrong. Only the whole module says why. */
  static of(config: object): SmallEngine | undefined {
    const engine = Engine.of(toJson(config));
    return engine && new SmallEngine(engine);
  }

  document(text: string): SmallDocument {
    const document = new SmallDocument(this.engine.draft());
    document.setText(text);
    return document;
  }
}

/** @internal */
export class SmallDocument {
  constructor(private readonly draft: Draft) {}

  setText(text: string): Range {
    return toRange(this.draft.setText(text));
  }

  /** Nothing if the request is bad, or asks for more than the box draws. */
  answer(options: Options): Answer | undefined {
    const json = this.draft.answer(toRequest(options));
    return json && (JSON.parse(new TextDecoder().decode(json)) as Answer);
  }

  free(): void {
    this.draft.free();
  }
}
