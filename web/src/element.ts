// The <query-box> element. Importing this module defines it.

import { history, historyKeymap, standardKeymap } from "@codemirror/commands";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, placeholder, type ViewUpdate } from "@codemirror/view";

import { queryboxExtension, queryState, type QueryState, type Suggest } from "./codemirror.js";
import { labelOf, oneLine, singleLine, submit } from "./element/form.js";
import { Messages } from "./element/messages.js";
import css from "./element/style.css";
import type { Preset } from "./presets.js";
import { Querybox } from "./querybox.js";

export { Querybox };

/**
 * Wraps an `<input>`, which stays the form's control and works alone until the module has loaded.
 *
 * Attributes: `config` (the URL of a TOML file) or `preset`, and `field`.
 */
export class QueryBoxElement extends HTMLElement {
  static readonly observedAttributes = ["config", "preset", "field"];

  /** Gives the application's own values for completion. */
  declare suggest?: Suggest;

  /** Settles when the editor has taken over from the input, or has failed to. */
  ready: Promise<void> = Promise.resolve();

  #view?: EditorView;
  #connection?: AbortController;
  readonly #messages = new Messages();
  readonly #inputState = new Compartment();

  get value(): string {
    return this.#input?.value ?? "";
  }

  set value(text: string) {
    if (this.#input) this.#input.value = oneLine(text);
    this.#pull();
  }

  /** The diagnostics and the protocol for the present text, once the element is ready. */
  get state(): QueryState | null {
    return this.#view ? queryState(this.#view) : null;
  }

  override focus(options?: FocusOptions): void {
    if (this.#view) this.#view.focus();
    else this.#input?.focus(options);
  }

  connectedCallback(): void {
    this.#connection = new AbortController();
    this.ready = this.#start(this.#connection.signal);
    this.ready.catch((error: unknown) => console.error("<query-box> stays a plain input:", error));
  }

  disconnectedCallback(): void {
    this.#connection?.abort();
    this.#view?.destroy();
    this.#connection = this.#view = undefined;
    this.shadowRoot?.replaceChildren(document.createElement("slot"));
  }

  attributeChangedCallback(): void {
    if (!this.#connection) return;
    this.disconnectedCallback();
    this.connectedCallback();
  }

  get #input(): HTMLInputElement | null {
    return this.querySelector("input");
  }

  async #start(signal: AbortSignal): Promise<void> {
    const querybox = await load(this.getAttribute("config"), this.getAttribute("preset"));
    if (document.readyState === "loading")
      await new Promise((done) => document.addEventListener("DOMContentLoaded", done));
    const input = this.#input;
    if (signal.aborted) return;
    if (!input) throw new Error("there is no <input> inside it");
    const extensions = [
      queryboxExtension(querybox, {
        field: this.getAttribute("field") ?? undefined,
        suggest: (typed) => this.suggest?.(typed) ?? [],
      }),
      keymap.of([
        { key: "Enter", run: () => submit(input), shift: () => submit(input) },
        ...standardKeymap,
        ...historyKeymap,
      ]),
      history(),
      singleLine,
      EditorView.lineWrapping,
      EditorView.perLineTextDirection.of(true),
      EditorView.updateListener.of((update) => this.#push(update, input)),
      this.#inputState.of(mirror(input)),
    ];
    const hadFocus = input.matches(":focus");
    const selection = { anchor: input.selectionStart ?? 0, head: input.selectionEnd ?? 0 };
    const root = this.shadowRoot ?? this.attachShadow({ mode: "open" });
    const view = new EditorView({ root, doc: input.value, selection, extensions });
    view.dom.part.add("editor");
    root.replaceChildren(
      Object.assign(document.createElement("style"), { textContent: css }),
      view.dom,
      this.#messages.element,
    );
    this.#view = view;
    this.#messages.show(view);
    this.#listen(input, view, signal);
    if (hadFocus) view.focus();
  }

  #listen(input: HTMLInputElement, view: EditorView, signal: AbortSignal): void {
    // A click on a label arrives at the input, and a page's script may set its value.
    input.addEventListener("click", () => view.focus(), { signal });
    input.addEventListener("input", () => this.#pull(), { signal });
    input.form?.addEventListener("reset", () => setTimeout(() => this.#pull()), { signal });
    addEventListener("pageshow", () => this.#pull(), { signal });
    // The page hears of a change once, from the input.
    view.dom.addEventListener("input", (event) => event.stopPropagation());
    const explain = (event: Event): void => {
      event.preventDefault();
      view.focus();
      view.dispatch({ effects: EditorView.announce.of(input.validationMessage) });
      this.#messages.show(view, input.validationMessage);
    };
    input.addEventListener("invalid", explain, { signal });
    const observer = new MutationObserver(() =>
      view.dispatch({ effects: this.#inputState.reconfigure(mirror(input)) }),
    );
    observer.observe(input, { attributes: true });
    signal.addEventListener("abort", () => observer.disconnect());
  }

  #pull(): void {
    const [view, text] = [this.#view, this.value];
    if (view && view.state.doc.toString() !== text) {
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert: text },
        selection: { anchor: text.length },
      });
    }
  }

  #push(update: ViewUpdate, input: HTMLInputElement): void {
    if (update.docChanged || update.selectionSet || update.focusChanged) this.#messages.show(update.view);
    if (update.docChanged && input.value !== update.state.doc.toString()) {
      input.value = update.state.doc.toString();
      input.dispatchEvent(new Event("input", { bubbles: true }));
    }
  }
}

/** The editor's counterparts of the input's attributes. */
function mirror(input: HTMLInputElement): Extension {
  const attributes = {
    "aria-label": labelOf(input),
    "aria-multiline": "false",
    "aria-describedby": Messages.ID,
    "aria-required": String(input.required),
    dir: input.dir || "auto",
    enterkeyhint: "search",
  };
  return [
    EditorView.contentAttributes.of(attributes),
    EditorView.editable.of(!input.disabled),
    EditorState.readOnly.of(input.readOnly || input.disabled),
    input.placeholder ? placeholder(input.placeholder) : [],
  ];
}

const loaded = new Map<string, Promise<Querybox>>();

/** One engine for all the boxes that name the same configuration. */
function load(url: string | null, preset: string | null): Promise<Querybox> {
  const key = JSON.stringify([url, preset]);
  const fetchConfig = async (from: string): Promise<string> => {
    const response = await fetch(from);
    if (!response.ok) throw new Error(`cannot load ${from}: HTTP ${response.status}`);
    return response.text();
  };
  const start = async (): Promise<Querybox> =>
    Querybox.load(
      url === null
        ? { preset: (preset ?? undefined) as Preset | undefined }
        : { config: await fetchConfig(url) },
    );
  const querybox = loaded.get(key) ?? start();
  loaded.set(key, querybox);
  querybox.catch(() => loaded.delete(key));
  return querybox;
}

if (!customElements.get("query-box")) customElements.define("query-box", QueryBoxElement);

declare global {
  interface HTMLElementTagNameMap {
    "query-box": QueryBoxElement;
  }
}
