// The list of completions. It lies in the page's own tree, where the input's ARIA attributes can name it.

import type { Item } from "../completion.js";
import { make, setAttribute } from "./dom.js";

/** @internal */
export class Menu {
  readonly element: HTMLElement;
  items: Item[] = [];
  /** Nothing is chosen until an arrow key says so, which leaves Enter to submit the search. */
  #chosen = -1;
  isAwaiting = false;
  #owesStep = false;

  constructor(
    id: string,
    private readonly take: (item: Item) => void,
  ) {
    this.element = make("div", { id, slot: "querybox", role: "listbox", hidden: "" });
  }

  get chosen(): Item | undefined {
    return this.items[this.#chosen];
  }

  get chosenId(): string | null {
    return this.element.children[this.#chosen]?.id ?? null;
  }

  /** While `isAwaiting` more items, a step down in an empty menu waits for the first of them. */
  show(items: Item[], isAwaiting = false): void {
    const choosesFirst = this.#owesStep && items.length > 0;
    [this.isAwaiting, this.#owesStep] = [isAwaiting, false];
    if (items.length + this.items.length === 0) return;
    [this.items, this.#chosen] = [items, choosesFirst ? 0 : items.indexOf(this.chosen as Item)];
    const option = (item: Item, index: number): HTMLElement => {
      const row = make(
        "div",
        { id: `${this.element.id}-${index}`, role: "option" },
        make("bdi", {}, item.label),
        " ",
        make("small", {}, item.detail ?? ""),
      );
      return Object.assign(row, { onclick: () => this.take(item) });
    };
    this.element.replaceChildren(...items.map(option));
    this.element.hidden = items.length === 0;
    this.#mark();
  }

  /** Moves down or up. Past either end, nothing is chosen. */
  move(step: 1 | -1): void {
    this.#owesStep = this.isAwaiting && this.items.length === 0;
    const places = this.items.length + 1;
    this.#chosen = ((this.#chosen + 1 + step + places) % places) - 1;
    this.#mark();
    const [row, list] = [
      this.element.children[this.#chosen]?.getBoundingClientRect(),
      this.element.getBoundingClientRect(),
    ];
    if (row)
      this.element.scrollTop += Math.min(0, row.top - list.top) + Math.max(0, row.bottom - list.bottom);
  }

  #mark(): void {
    [...this.element.children].forEach((row, index) =>
      setAttribute(row, "aria-selected", String(index === this.#chosen)),
    );
  }
}
