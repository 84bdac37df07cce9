// The <query-box> element. Importing this module in a browser defines it.

import type { Suggest } from "./completion.js";
import { Box } from "./element/box.js";
import { adopt, type Control, isSupported, make, setAttribute } from "./element/dom.js";
import { type BoxEngine, loadEngine } from "./element/engines.js";
import css from "./element/shadow.css";
import { suggestFrom } from "./endpoint.js";
import type { QueryState } from "./state.js";

export { suggestFrom };
export { Querybox } from "./querybox.js";

/** A script can change a page in ways that fire no event, so it is looked at this often too. */
const WATCH_MS = 150;
const CONTROLS = "textarea, input:is(:not([type]), [type=text], [type=search])";

const PROPERTIES = ["value", "suggest", "field", "config", "preset"];
const STAND_IN = "data-querybox-stand-in";

/** A server that renders pages has no elements, and only needs the import to succeed. */
const Base = globalThis.HTMLElement ?? Object;

/**
 * Colours, checks and completes the site's own `<input>` or `<textarea>`: the one inside it, or the one that `for` names.
 *
 * Its other attributes are `config` (the URL of a TOML file) or `preset`, `field` or `field-select`, `value` and `suggest`.
 */
export class QueryBoxElement extends Base {
  static readonly observedAttributes = ["config", "preset", "for", "field", "field-select", "value"];

  /** Settles when the box has begun to follow its input, or has failed to. */
  ready: Promise<void> = Promise.resolve();

  #box?: Box;
  #engine?: BoxEngine;
  /** The configuration and the language that were last asked for. */
  #wanted?: string;
  #watching?: AbortController;
  /** A value that was set before there was an input. */
  #early?: string;
  #suggest?: Suggest;

  /** Gives the application's own values for completion. A string is a URL, as for `suggestFrom`. */
  get suggest(): Suggest | undefined {
    const url = this.getAttribute("suggest");
    // Vue writes a function as an attribute if the element is not yet defined.
    return this.#suggest ?? (url && !/=>|^(async )?function/.test(url) ? suggestFrom(url) : undefined);
  }

  set suggest(given: Suggest | string | null | undefined) {
    this.#suggest = typeof given === "function" ? given : undefined;
    if (!this.#suggest) setAttribute(this, "suggest", (given as string) || null);
  }

  get field(): string | null {
    return this.getAttribute("field");
  }

  set field(key: string | null) {
    setAttribute(this, "field", key ?? null);
  }

  get config(): string | null {
    return this.getAttribute("config");
  }

  set config(url: string | null) {
    setAttribute(this, "config", url ?? null);
  }

  get preset(): string | null {
    return this.getAttribute("preset");
  }

  set preset(name: string | null) {
    setAttribute(this, "preset", name ?? null);
  }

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
    // A property that was set before the element was defined hides its setter.
    for (const name of PROPERTIES.filter((name) => Object.hasOwn(this, name))) {
      const value: unknown = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    if (!isSupported()) {
      this.style.display = "contents";
      return;
    }
    if (!this.shadowRoot) withShadow(this);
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
    this.#closeBox();
    this.#watching = undefined;
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    // As on an input, the attribute gives the text to start with. A restored page has its own.
    if (name === "value" && now !== null && now !== before && (this.#watching || !this.value))
      this.value = now;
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
    if (this.#box?.control !== control || this.#box.engine !== this.#engine) this.#closeBox();
    if (!control || !this.#engine) return;
    this.#box ??= new Box(this.#hostFor(control), control, this.#engine, () => this.suggest);
    const select = this.#byId("field-select") as HTMLSelectElement | null;
    this.#box.follow(select?.value ?? this.getAttribute("field") ?? "", locale);
  }

  /** All that lies outside a modal dialog is inert, so there a stand-in holds what is drawn. */
  #hostFor(control: Control): HTMLElement {
    const dialog = control.closest("dialog");
    if (!dialog || dialog.contains(this)) return this;
    for (const copy of dialog.querySelectorAll(`[${STAND_IN}]`)) if (!copy.shadowRoot) copy.remove();
    return dialog.appendChild(withShadow(make("div", { [STAND_IN]: "" })));
  }

  #closeBox(): void {
    this.#box?.close();
    if (this.#box?.host !== this) this.#box?.host.remove();
    this.#box = undefined;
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

function withShadow(host: HTMLElement): HTMLElement {
  const root = host.attachShadow({ mode: "open" });
  adopt(root, css);
  root.append(document.createElement("slot"));
  return host;
}

if (globalThis.customElements && !customElements.get("query-box"))
  customElements.define("query-box", QueryBoxElement);

declare global {
  interface HTMLElementTagNameMap {
    "query-box": QueryBoxElement;
  }
}
