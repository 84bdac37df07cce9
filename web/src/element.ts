// The <query-box> element. Importing this module in a browser defines it.

import type { Suggest } from "./completion.js";
import { Box } from "./element/box.js";
import { adopt, type Control } from "./element/dom.js";
import { type BoxEngine, loadEngine } from "./element/engines.js";
import css from "./element/shadow.css";
import type { QueryState } from "./state.js";

export { suggestFrom } from "./endpoint.js";
export { Querybox } from "./querybox.js";

/** A script can change a page in ways that fire no event, so it is looked at this often too. */
const WATCH_MS = 150;
const CONTROLS = "textarea, input:is(:not([type]), [type=text], [type=search])";

/** A server that renders pages has no elements, and only needs the import to succeed. */
const Base = globalThis.HTMLElement ?? Object;

/**
 * Colours, checks and completes the site's own `<input>` or `<textarea>`: the one inside it, or the one that `for` names.
 *
 * Its other attributes are `config` (the URL of a TOML file) or `preset`, and `field` or `field-select`.
 */
export class QueryBoxElement extends Base {
  static readonly observedAttributes = ["config", "preset", "for", "field", "field-select"];

  /** Gives the application's own values for completion. */
  declare suggest?: Suggest;

  /** Settles when the box has begun to follow its input, or has failed to. */
  ready: Promise<void> = Promise.resolve();

  #box?: Box;
  #engine?: BoxEngine;
  /** The configuration and the language that were last asked for. */
  #wanted?: string;
  #watching?: AbortController;
  /** A value that was set before there was an input. */
  #early?: string;

  get value(): string {
    return this.#control?.value ?? this.#early ?? "";
  }

  set value(text: string) {
    const control = this.#control;
    this.#early = control ? undefined : text;
    if (control)
      control.value =
        control.localName === "input" ? String(text ?? "").replace(/[\r\n\u2028\u2029]+/g, " ") : text;
  }

  /** The diagnostics and the protocol for the present text, once the element is ready. */
  get state(): QueryState | null {
    this.#follow();
    return this.#box?.state ?? null;
  }

  override focus(options?: FocusOptions): void {
    this.#control?.focus(options);
  }

  connectedCallback(): void {
    if (!this.shadowRoot) {
      const root = this.attachShadow({ mode: "open" });
      adopt(root, css);
      root.append(document.createElement("slot"));
    }
    // A value that was set before the element was defined hides the setter.
    if (Object.hasOwn(this, "value")) {
      const { value } = this;
      Reflect.deleteProperty(this, "value");
      this.value = value;
    }
    Box.clearTraces(this, this.#control);
    const { signal } = (this.#watching = new AbortController());
    const follow = (): void => this.#follow();
    const [timer, observer] = [setInterval(follow, WATCH_MS), new MutationObserver(follow)];
    observer.observe(this, { childList: true });
    for (const type of ["focusin", "change"]) document.addEventListener(type, follow, { signal });
    signal.addEventListener("abort", () => {
      clearInterval(timer);
      observer.disconnect();
    });
    follow();
  }

  disconnectedCallback(): void {
    this.#watching?.abort();
    this.#box?.close();
    this.#watching = this.#box = undefined;
  }

  attributeChangedCallback(): void {
    this.#follow();
  }

  get #control(): Control | null {
    const control = this.hasAttribute("for") ? this.#byId("for") : this.querySelector(CONTROLS);
    return control?.matches(CONTROLS) ? (control as Control) : null;
  }

  #byId(attribute: string): Element | null {
    return (
      (this.getRootNode() as Partial<Document>).getElementById?.(this.getAttribute(attribute) ?? "") ?? null
    );
  }

  /** Brings the box up to date with the page: its input, language, configuration and field. */
  #follow(): void {
    if (!this.#watching) return;
    const control = this.#control;
    if (control && this.#early !== undefined) this.value = this.#early;
    const locale = (control ?? this).closest("[lang]")?.getAttribute("lang") ?? document.documentElement.lang;
    this.#load(locale);
    if (this.#box && (this.#box.control !== control || this.#box.engine !== this.#engine)) {
      this.#box.close();
      this.#box = undefined;
    }
    if (!control || !this.#engine) return;
    this.#box ??= new Box(this, control, this.#engine);
    const select = this.#byId("field-select") as HTMLSelectElement | null;
    this.#box.follow(select?.value ?? this.getAttribute("field") ?? "", locale);
  }

  #load(locale: string): void {
    const [url, preset] = [this.getAttribute("config"), this.getAttribute("preset")];
    const wanted = JSON.stringify([url, preset, locale]);
    if (wanted === this.#wanted) return;
    this.#wanted = wanted;
    const take = async (loading: Promise<BoxEngine>): Promise<void> => {
      const engine = await loading.catch((error: unknown) => {
        if (wanted === this.#wanted) this.#engine = undefined;
        throw error;
      });
      if (document.readyState === "loading")
        await new Promise((done) => document.addEventListener("DOMContentLoaded", done));
      if (wanted !== this.#wanted) return this.ready;
      this.#engine = engine;
      this.#follow();
      if (this.isConnected && !this.#control)
        throw new Error("it has no <input> inside it, and `for` names none");
    };
    this.ready = take(loadEngine(url, preset, locale));
    this.ready.catch((error: unknown) => console.error("<query-box> stays a plain input:", error));
  }
}

if (globalThis.customElements && !customElements.get("query-box"))
  customElements.define("query-box", QueryBoxElement);

declare global {
  interface HTMLElementTagNameMap {
    "query-box": QueryBoxElement;
  }
}
