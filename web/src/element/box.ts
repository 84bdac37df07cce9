// Follows one control: reads its text, and keeps the colours, the menu and the messages up to date.

import { type Item, ownItems, type Suggest, suggestedItems } from "../completion.js";
import type { Edit } from "../protocol.js";
import type { QueryState } from "../state.js";
import { Aria } from "./aria.js";
import { applyEdits, watchValue } from "./control.js";
import { adopt, type Control, setAttribute } from "./dom.js";
import type { BoxEngine } from "./engines.js";
import { onKeyInControl, onKeyInPopover } from "./keys.js";
import { Layer } from "./layer.js";
import { marked } from "./marks.js";
import { Menu } from "./menu.js";
import css from "./page.css";
import { type Message, Popover } from "./popover.js";
import { Reader } from "./reader.js";

/** More messages than this would hide the page's results. */
const MOST_MESSAGES = 3;
const RANKS = ["error", "warning", "hint"];
/** After one of these the page may move, so the layer is aligned on every frame for a while. */
const STIRS = [
  "scroll",
  "resize",
  "pointerdown",
  "pointermove",
  "click",
  "keydown",
  "selectionchange",
  "reset",
  "transitionrun",
  "animationstart",
];
const STIR_MS = 400;

/** @internal */
export class Box {
  readonly menu: Menu;
  readonly popover: Popover;
  readonly #reader: Reader;
  readonly #layer: Layer;
  readonly #aria: Aria;
  readonly #life = new AbortController();
  #suggesting?: AbortController;
  #isComposing = false;
  #isDismissed = false;
  #isMovingFocus = false;
  #drawn = "";
  #stirredUntil = 0;

  constructor(
    private readonly host: HTMLElement & { suggest?: Suggest },
    readonly control: Control,
    readonly engine: BoxEngine,
  ) {
    this.#reader = new Reader(engine);
    this.#layer = new Layer(control);
    this.#aria = new Aria(control);
    this.menu = new Menu(this.#aria.id, (item) => this.take(item));
    this.popover = new Popover(control, (edits) => this.apply(edits));
    adopt(control.getRootNode() as Document | ShadowRoot, css);
    host.shadowRoot?.append(this.#layer.element, this.popover.element, this.#aria.announcer);
    this.#listen(this.#life.signal);
  }

  /** Removes what an earlier box left in a copy of the page, such as Turbo keeps. */
  static clearTraces(host: Element, control: Control | null): void {
    host.querySelectorAll(":scope > [slot=querybox]").forEach((it) => it.remove());
    control?.removeAttribute("data-querybox");
    if (control) Aria.clear(control);
  }

  get state(): QueryState {
    return this.#reader;
  }

  get #hasFocus(): boolean {
    return (
      this.#isMovingFocus ||
      (this.control.getRootNode() as Document).activeElement === this.control ||
      this.popover.element.matches(":focus-within")
    );
  }

  get #cursor(): number {
    const { selectionStart, selectionEnd, selectionDirection } = this.control;
    return this.#reader.whole((selectionDirection === "backward" ? selectionStart : selectionEnd) ?? 0);
  }

  follow(field: string, locale: string): void {
    this.#reader.configure(field, locale);
    this.update();
  }

  /** Brings all that is shown up to date. It costs little when nothing has changed. */
  update(): void {
    if (this.#life.signal.aborted) return;
    const hasFocus = this.#hasFocus;
    if (this.#reader.take(this.control.value) || !hasFocus) this.closeMenu();
    if (!hasFocus) this.popover.toggleGuide(false);
    const messages = this.#messages(hasFocus);
    this.#draw(messages, hasFocus);
    this.#layer.align(this.#reader.text !== "" && !this.#isComposing);
    this.#tell(messages, hasFocus);
  }

  /** Offers what may be typed at the cursor. Says whether there is anything yet. */
  complete(wasAsked: boolean): boolean {
    this.closeMenu();
    const typed = this.#reader.answer({ parts: ["completions"], cursor: this.#cursor }).completions;
    if (!typed || this.#aria.hasOwnMenu || this.control.readOnly) return false;
    const tips = {
      start: 0,
      end: 0,
      label: this.#reader.guide.words.guide,
      text: "",
      kind: "guide",
      detail: null,
    };
    const [own, last] = [ownItems(typed, wasAsked), wasAsked ? [tips] : []];
    this.#isDismissed = false;
    this.menu.show([...own, ...last]);
    if (this.host.suggest && (wasAsked || (typed.value ?? typed).prefix !== "" || typed.field !== null)) {
      const { signal } = (this.#suggesting = new AbortController());
      void suggestedItems(typed, this.host.suggest, signal).then((items) => {
        if (signal.aborted) return;
        this.menu.show([...own, ...items, ...last]);
        this.update();
      });
    }
    this.update();
    return this.menu.items.length > 0;
  }

  take(item: Item): void {
    if (item.kind === "guide") this.popover.toggleGuide(true);
    else this.apply([item]);
    if (item.kind !== "key") this.closeMenu();
    this.update();
  }

  apply(edits: readonly Edit[]): void {
    // The edits are of the text that was read, which a script may have changed since.
    if (this.control.value === this.#reader.text) applyEdits(this.control, edits);
  }

  /** Applies the first fix of the diagnostic at the cursor, or else of the first that has one. */
  fixAtCursor(): boolean {
    const [cursor, fixable] = [
      this.#cursor,
      this.#reader.diagnostics.filter(({ fixes }) => fixes.length > 0),
    ];
    const fix = (fixable.find(({ start, end }) => start <= cursor && cursor <= end) ?? fixable[0])?.fixes[0];
    if (fix) this.apply(fix.edits);
    return fix !== undefined;
  }

  /** Moves to the panel's first button, if it has any. The page hears of a change while the focus is nowhere. */
  enterPopover(): boolean {
    const [first] = this.popover.buttons;
    this.#isMovingFocus = true;
    first?.focus();
    this.#isMovingFocus = false;
    return first !== undefined;
  }

  closeMenu(): void {
    this.#suggesting?.abort();
    this.menu.show([]);
  }

  /** Hides the panel until the next keystroke. */
  dismiss(): void {
    this.#isDismissed = true;
    this.closeMenu();
    this.popover.toggleGuide(false);
    this.update();
  }

  close(): void {
    this.#life.abort();
    this.#suggesting?.abort();
    this.#aria.close();
    this.#reader.free();
    Box.clearTraces(this.host, this.control);
    for (const it of [this.#layer.element, this.popover.element, this.#aria.announcer]) it.remove();
  }

  #listen(signal: AbortSignal): void {
    const control: HTMLElement = this.control;
    const on = (type: string, listener: (event: Event) => void): void =>
      control.addEventListener(type, listener, { signal });
    const typed = (event: Event): void => {
      this.#isComposing = event.type === "compositionstart" || (event as InputEvent).isComposing === true;
      this.#isDismissed = false;
      this.update();
      if (signal.aborted || this.#isComposing || !this.#hasFocus) return;
      if (!(event as InputEvent).inputType?.startsWith("history")) this.complete(false);
      this.#aria.announceSoon(this.#reader.guide.words.no_problems);
    };
    for (const type of ["input", "compositionstart", "compositionend"]) on(type, typed);
    for (const type of ["focus", "blur"]) on(type, () => this.#rest());
    on("pointerdown", () => this.closeMenu());
    control.addEventListener("keydown", (event) => onKeyInControl(this, event), { signal, capture: true });
    this.popover.element.addEventListener("keydown", (event) => onKeyInPopover(this, event));
    this.popover.element.addEventListener("click", () => this.update());
    addEventListener("submit", ({ target }) => target === this.control.form && this.dismiss(), {
      signal,
      capture: true,
    });
    for (const type of STIRS)
      addEventListener(type, (event) => this.#stir(event), { signal, capture: true, passive: true });
    on("scroll", () => this.update());
    watchValue(this.control, () => this.update(), signal);
  }

  /** The focus is nowhere while it moves, so the update waits for the next frame. */
  #rest(): void {
    this.#isDismissed = this.#isComposing = false;
    this.#stir();
  }

  #stir(event?: Event): void {
    // A pointer scrolls the text only while it drags a selection.
    if (event?.type === "pointermove" && !(event as PointerEvent).buttons) return;
    const isRunning = this.#stirredUntil > 0;
    this.#stirredUntil = performance.now() + STIR_MS;
    const frame = (): void => {
      this.update();
      if (performance.now() < this.#stirredUntil) requestAnimationFrame(frame);
      else this.#stirredUntil = 0;
    };
    if (!isRunning) requestAnimationFrame(frame);
  }

  /** What is only unfinished is no error while the cursor is at or after it. */
  #messages(hasFocus: boolean): Message[] {
    const cursor = this.#cursor;
    return this.#reader.diagnostics.map((it) => [
      it,
      it.unfinished && hasFocus && cursor >= it.start ? "unfinished" : it.severity,
    ]);
  }

  #draw(messages: Message[], hasFocus: boolean): void {
    const [reader, { start, end }] = [this.#reader, this.#layer.window(this.#reader.text.length)];
    const [range, cursor] = [
      { start: reader.whole(start), end: reader.whole(end) },
      hasFocus ? this.#cursor : undefined,
    ];
    const drawn = JSON.stringify([reader.version, range, cursor]);
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    const underlines = messages.map(([it, kind]) => ({
      ...it,
      name: kind === "unfinished" ? "qb-unfinished" : `qb-mark-${kind}`,
    }));
    this.#layer.draw(
      marked(
        reader.text,
        reader.answer({ parts: ["highlights", "keys", "brackets"], range, cursor }),
        underlines,
        range,
      ),
    );
  }

  #tell(all: Message[], hasFocus: boolean): void {
    const [{ guide, text }, hasMenu, aria] = [this.#reader, this.menu.items.length > 0, this.#aria];
    const messages = all
      .sort(([a], [b]) => RANKS.indexOf(a.severity) - RANKS.indexOf(b.severity))
      .slice(0, MOST_MESSAGES);
    // A framework that finds these in its element at hydration would complain, so they come when needed.
    if ((hasFocus || messages.length > 0) && this.menu.element.parentNode !== this.host)
      this.host.append(this.menu.element, aria.description);
    setAttribute(this.menu.element, "aria-label", guide.words.suggestions);
    aria.setMenu(hasMenu, this.menu.chosenId);
    const spoken = messages.map(([it, kind]) => `${guide.words[kind]}: ${it.message.replaceAll("`", "")}`);
    aria.setMessages(
      spoken.join(" "),
      all.some(([, kind]) => kind === "error"),
    );
    this.popover.setGuide(guide);
    this.popover.setMessages(messages);
    const isInTheWay =
      this.#isDismissed || this.#isComposing || (aria.hasOwnMenu && this.control.ariaExpanded === "true");
    this.popover.place(
      hasFocus && !isInTheWay && (hasMenu || messages.length > 0 || text === "" || this.popover.hasGuide),
      hasMenu,
    );
  }
}
