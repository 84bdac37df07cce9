// Keeps a querybox document in step with a control's text.

import { startWholeNow } from "../modules.js";
import type { Answer, Diagnostic, Guide, Options, Range } from "../protocol.js";
import type { QueryDocument } from "../querybox.js";
import type { QueryState } from "../state.js";
import type { BoxEngine } from "./engines.js";
import type { SmallDocument } from "./small.js";

/** @internal */
export class Reader implements QueryState {
  text = "";
  diagnostics: readonly Diagnostic[] = [];
  reparsed: Range = { start: 0, end: 0 };
  guide!: Guide;
  /** Counts the changes, by which what is drawn knows that it is stale. */
  version = 0;

  #querybox: BoxEngine["current"];
  #document: QueryDocument | SmallDocument;
  #settings: Options = {};
  #asked?: string;

  constructor(private readonly engine: BoxEngine) {
    this.#querybox = engine.current;
    this.#document = this.#querybox.document("");
  }

  answer(options: Options = {}): Answer {
    this.#followEngine();
    const answer = this.#document.answer({ ...this.#settings, ...options });
    if (answer) return answer;
    startWholeNow();
    return this.answer(options);
  }

  /** Takes the field and the language. A field that is not known, such as `all_fields`, is the default one. */
  configure(field: string, locale: string): void {
    if (this.#asked === `${locale} ${field}`) return;
    this.#asked = `${locale} ${field}`;
    const tried = this.#document.answer({ field, parts: [] });
    this.#settings = { locale, field: tried && !tried.error ? field : undefined };
    this.guide = this.answer({ parts: ["guide"] }).guide as Guide;
    this.#read();
  }

  /** Takes the text, and says whether it is new. */
  take(text: string): boolean {
    this.#followEngine();
    if (text === this.text) return false;
    this.engine.consider(text);
    [this.text, this.reparsed] = [text, this.#document.setText(text)];
    this.#read();
    return true;
  }

  /** The nearest offset that is within the text and not inside a character. */
  whole(offset: number): number {
    const at = Math.max(0, Math.min(Math.round(offset), this.text.length));
    return at - Number((this.text.codePointAt(at - 1) ?? 0) > 0xffff);
  }

  free(): void {
    this.#document.free();
  }

  #followEngine(): void {
    if (this.#querybox === this.engine.current) return;
    this.#document.free();
    this.#querybox = this.engine.current;
    this.#document = this.#querybox.document(this.text);
    this.#read();
  }

  #read(): void {
    this.diagnostics = this.answer({ parts: ["diagnostics"] }).diagnostics ?? [];
    this.version++;
  }
}
