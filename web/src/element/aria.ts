// Tells assistive technology of the menu and the messages, and gives the control's own attributes back afterwards.

import type { Guide } from "../protocol.js";
import { type Control, make, setAttribute } from "./dom.js";
import { type Message, MOST_MESSAGES } from "./messages.js";

/** How long typing must pause before a screen reader is told. */
const PAUSE_MS = 500;
const PREFIX = "querybox-";
const COMBOBOX = ["role", "aria-autocomplete", "aria-controls", "aria-expanded", "aria-activedescendant"];

export class Aria {
  readonly id = PREFIX + Math.random().toString(36).slice(2);
  readonly description = make("span", { id: `${this.id}-messages`, slot: "querybox", hidden: "" });
  readonly announcer = make("div", { class: "announcer", "aria-live": "polite" });
  #timer?: ReturnType<typeof setTimeout>;
  #announced = "";

  constructor(private readonly control: Control) {}

  /** Takes our attributes off `control`. A page that was restored from a copy has them still. */
  static clear(control: Control): void {
    if (control.getAttribute("aria-controls")?.startsWith(PREFIX))
      COMBOBOX.forEach((name) => control.removeAttribute(name));
    describe(control, null);
    markInvalid(control, false);
    hideHistory(control, false);
  }

  /** Whether the site has a menu of its own on this control, which then gets none from us. */
  get hasOwnMenu(): boolean {
    const [{ control }, controls] = [this, this.control.getAttribute("aria-controls") ?? ""];
    const isCombobox =
      control.role === "combobox" && (!controls.startsWith(PREFIX) || control.hasAttribute("aria-owns"));
    return isCombobox || control.hasAttribute("list");
  }

  setMenu(isOpen: boolean, chosenId: string | null): void {
    if (this.hasOwnMenu) return;
    hideHistory(this.control, isOpen);
    // ARIA allows a textarea no other role, and so no `aria-expanded`.
    const isInput = this.control.localName === "input";
    const values = [isInput ? "combobox" : null, "list", this.id, isInput ? String(isOpen) : null, chosenId];
    COMBOBOX.forEach((name, index) => setAttribute(this.control, name, values[index] ?? null));
  }

  setMessages(messages: Message[], words: Guide["words"]): void {
    const spoken = messages
      .slice(0, MOST_MESSAGES)
      .map(([{ message }, kind]) => `${words[kind]}: ${message.replaceAll("`", "")}`);
    const [text, isInvalid] = [spoken.join(" "), messages.some(([, kind]) => kind === "error")];
    if (this.description.textContent !== text) this.description.textContent = text;
    describe(this.control, text ? this.description.id : null);
    markInvalid(this.control, isInvalid);
  }

  /** Says the messages once typing pauses, or `allWell` if they have just gone. */
  announceSoon(allWell: string): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      const text = this.description.textContent;
      if (text !== this.#announced) this.announcer.textContent = text || allWell;
      this.#announced = text;
    }, PAUSE_MS);
  }

  close(): void {
    clearTimeout(this.#timer);
    Aria.clear(this.control);
  }
}

function describe(control: Control, id: string | null): void {
  const own = (control.getAttribute("aria-describedby") ?? "")
    .split(/\s+/)
    .filter((id) => !id.startsWith(PREFIX));
  setAttribute(control, "aria-describedby", [...own, id ?? ""].join(" ").trim() || null);
}

/** The site's own `aria-invalid` waits in a data attribute meanwhile. */
function markInvalid(control: Control, isInvalid: boolean): void {
  const own = control.getAttribute("data-querybox-invalid");
  if (isInvalid === (own !== null)) return;
  setAttribute(control, "data-querybox-invalid", isInvalid ? (control.ariaInvalid ?? "") : null);
  setAttribute(control, "aria-invalid", isInvalid ? "true" : own || null);
}

/** The browser's list of earlier searches would lie over the menu. If this stayed off, Back would lose the text. */
function hideHistory(control: Control, isHidden: boolean): void {
  const isOurs = control.hasAttribute("data-querybox-history");
  if (isHidden ? control.hasAttribute("autocomplete") : !isOurs) return;
  control.toggleAttribute("data-querybox-history", isHidden);
  setAttribute(control, "autocomplete", isHidden ? "off" : null);
}
