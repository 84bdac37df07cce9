// The one panel beside the control: completions, messages with their fixes, and the guide.

import type { Diagnostic, Edit, Guide } from "../protocol.js";
import { type Control, float, make, moveTo } from "./dom.js";
import type { Message } from "./messages.js";
import { across, clearPlaces, fitting, type Place, room, touching } from "./place.js";
import { toneOf } from "./tone.js";

export class Popover {
  readonly #messages = make("div", { id: "messages", part: "messages" });
  readonly #guide = make("div", { id: "guide", part: "guide", hidden: "" });
  readonly #tips = button("", () => this.toggleGuide());
  readonly #close = button("", () => this.close());
  readonly #footer = make("footer", { role: "none" }, this.#tips, this.#close);
  readonly element = make(
    "div",
    { class: "popover", part: "popover", popover: "manual" },
    make("slot", { name: "querybox" }),
    this.#messages,
    this.#guide,
    this.#footer,
  );
  #shown = "";
  #guideShown?: Guide;

  constructor(
    private readonly control: Control,
    private readonly apply: (edits: Edit[]) => void,
    private readonly close: () => void,
  ) {
    this.toggleGuide(false);
    // A click in it must not take the focus from the control.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
  }

  get hasGuide(): boolean {
    return !this.#guide.hidden;
  }

  get isShown(): boolean {
    return this.element.matches(":popover-open");
  }

  /** What Tab goes through. */
  get buttons(): HTMLElement[] {
    return [...this.element.querySelectorAll("button")].filter((button) => button.offsetParent);
  }

  toggleGuide(isShown = !this.hasGuide): void {
    this.#guide.hidden = !isShown;
    this.#tips.ariaExpanded = String(isShown);
  }

  setMessages(messages: Message[]): void {
    const shown = JSON.stringify(messages.map(([diagnostic]) => diagnostic));
    // The rows stay when only the focus moves, so that Tab can reach their buttons.
    if (shown !== this.#shown) this.#messages.replaceChildren(...messages.map(([found]) => this.#row(found)));
    this.#shown = shown;
    messages.forEach(([, kind], index) => this.#messages.children[index]?.setAttribute("class", kind));
  }

  setGuide(guide: Guide): void {
    if (guide === this.#guideShown) return;
    this.#guideShown = guide;
    this.#tips.textContent = guide.words.guide;
    this.#close.textContent = guide.words.close;
    const fields = guide.fields.map(({ label, text }) =>
      button(make("span", {}, make("code", {}, text), ` ${label}`), () => this.#insert(text)),
    );
    const lines = guide.syntax.flatMap(({ example, detail }) => [
      make("dt", {}, make("code", { dir: "ltr" }, example)),
      make("dd", { dir: "auto" }, detail),
    ]);
    this.#guide.replaceChildren(make("div", {}, ...fields), make("dl", {}, ...lines));
  }

  hide(): void {
    float(this.element, false);
  }

  /** The menu and the guide touch the control. Messages keep clear of the form's controls, unless they `wereAsked` for and cannot. */
  show(hasMenu: boolean, wereAsked: boolean): void {
    const [{ element, control }, box] = [this, this.control.getBoundingClientRect()];
    if (box.bottom <= 0 || box.top >= innerHeight) return this.hide();
    const { direction, fontFamily } = getComputedStyle(control);
    const { left, width } = across(box, direction === "rtl");
    float(element, true);
    element.classList.toggle("dark", toneOf(control) === "dark");
    Object.assign(element.style, { direction, fontFamily, width: `${width}px` });
    this.#messages.hidden = false;
    this.#footer.hidden = hasMenu;
    const places = clearPlaces(control, left, left + width);
    const [near, height] = [touching(box), element.scrollHeight + 2];
    const isClear = (place: Place): boolean =>
      place.isAbove === near.isAbove &&
      (near.isAbove ? place.bottom === near.bottom : place.top === near.top) &&
      room(place) >= Math.min(height, room(near));
    this.#messages.hidden = hasMenu && !places.some(isClear);
    const place =
      hasMenu || this.hasGuide ? near : (fitting(places, height) ?? (wereAsked ? near : undefined));
    if (!place) return this.hide();
    element.style.maxHeight = `${room(place)}px`;
    moveTo(element, left, place.isAbove ? place.bottom - element.offsetHeight : place.top);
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
