// The one panel under the control: completions, messages with their fixes, and the guide.

import type { Diagnostic, Edit, Guide } from "../protocol.js";
import { type Control, float, isLight, make, moveTo } from "./dom.js";

const GAP = 4;
const EDGE = 8;
const LEAST_WIDTH = 320;

/** A diagnostic, and how it is shown: by its severity, or as `unfinished`. */
export type Message = [Diagnostic, "error" | "warning" | "hint" | "unfinished"];

export class Popover {
  readonly #messages = make("div", { id: "messages", part: "messages" });
  readonly #guide = make("div", { id: "guide", part: "guide", hidden: "" });
  readonly #tips = button("", () => this.toggleGuide());
  readonly element = make(
    "div",
    { class: "popover", part: "popover", popover: "manual" },
    make("slot", { name: "querybox" }),
    this.#messages,
    this.#guide,
    this.#tips,
  );
  #shown = "";
  #guideShown?: Guide;

  constructor(
    private readonly control: Control,
    private readonly apply: (edits: Edit[]) => void,
  ) {
    this.#tips.className = "tips";
    this.toggleGuide(false);
    // A click in it must not take the focus from the control.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
  }

  get hasGuide(): boolean {
    return !this.#guide.hidden;
  }

  /** What Tab goes through. The button for the guide is among them only beside others, so that Tab still leaves a quiet box. */
  get buttons(): HTMLElement[] {
    const shown = [...this.element.querySelectorAll("button")].filter((it) => it.offsetParent);
    return shown.length > 1 ? shown : [];
  }

  toggleGuide(isShown = !this.hasGuide): void {
    this.#guide.hidden = !isShown;
    this.#tips.ariaExpanded = String(isShown);
  }

  setMessages(messages: Message[]): void {
    const shown = JSON.stringify(messages.map(([diagnostic]) => diagnostic));
    // The rows stay when only the focus moves, so that Tab can reach their buttons.
    if (shown !== this.#shown) this.#messages.replaceChildren(...messages.map(([it]) => this.#row(it)));
    this.#shown = shown;
    messages.forEach(([, kind], index) => this.#messages.children[index]?.setAttribute("class", kind));
  }

  setGuide(guide: Guide): void {
    if (guide === this.#guideShown) return;
    this.#guideShown = guide;
    this.#tips.textContent = guide.words.guide;
    const fields = guide.fields.map(({ label, text }) =>
      button(make("span", {}, make("code", {}, text), ` ${label}`), () => this.#insert(text)),
    );
    const lines = guide.syntax.flatMap(({ example, detail }) => [
      make("dt", {}, make("code", { dir: "ltr" }, example)),
      make("dd", { dir: "auto" }, detail),
    ]);
    this.#guide.replaceChildren(make("div", {}, ...fields), make("dl", {}, ...lines));
  }

  /** Shows it under the control, or above where there is more room. With nothing to say, it is only its button. */
  place(isShown: boolean, hasMenu: boolean): void {
    const [{ element }, box] = [this, this.control.getBoundingClientRect()];
    const {
      width: across,
      height: down,
      offsetTop = 0,
    } = {
      ...visualViewport,
      width: document.documentElement.clientWidth,
      height: visualViewport?.height ?? innerHeight,
      offsetTop: visualViewport?.offsetTop,
    };
    float(element, isShown && box.bottom > 0 && box.top < innerHeight);
    if (!isShown) return;
    const { color, direction, fontFamily } = getComputedStyle(this.control);
    const isBare = !hasMenu && !this.hasGuide && !this.#messages.hasChildNodes();
    const [below, above] = [offsetTop + down - box.bottom - GAP - EDGE, box.top - offsetTop - GAP - EDGE];
    const isAbove = below < 160 && above > below;
    element.classList.toggle("dark", isLight(color));
    const width = isBare ? "auto" : `${Math.min(Math.max(box.width, LEAST_WIDTH), across - 2 * EDGE)}px`;
    Object.assign(element.style, { direction, fontFamily, width, maxHeight: `${isAbove ? above : below}px` });
    const left = isBare === (direction === "rtl") ? box.left : box.right - element.offsetWidth;
    moveTo(
      element,
      Math.max(EDGE, Math.min(left, across - EDGE - element.offsetWidth)),
      isAbove ? box.top - GAP - element.offsetHeight : box.bottom + GAP,
    );
  }

  #row({ message, fixes }: Diagnostic): HTMLElement {
    // Messages put the searcher's own words between backticks.
    const parts = message.split("`").map((part, index) => (index % 2 ? make("bdi", {}, part) : part));
    return make(
      "p",
      {},
      make("span", { dir: "auto" }, ...parts),
      ...fixes.map((fix) => button(fix.label, () => this.apply(fix.edits))),
    );
  }

  #insert(key: string): void {
    const at = this.control.selectionEnd ?? 0;
    this.toggleGuide(false);
    this.apply([
      { start: at, end: at, text: /[^\s(]/.test(this.control.value[at - 1] ?? "") ? ` ${key}` : key },
    ]);
  }
}

function button(content: Node | string, onclick: () => void): HTMLButtonElement {
  return Object.assign(make("button", { type: "button", tabindex: "-1", dir: "auto" }, content), { onclick });
}
