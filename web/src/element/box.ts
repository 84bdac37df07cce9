// Follows one control: reads its text, and keeps the colours, the menu and the messages up to date.

import { type Item, keepingTheRest, ownItems, type Suggest, suggestedItems } from "../completion.js";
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
import { atCursor, Attention, type Message, messagesOf } from "./messages.js";
import css from "./page.css";
import { Popover } from "./popover.js";
import { Reader } from "./reader.js";

/** An Android keyboard composes every word. Only for other scripts does a keyboard need the box out of its way. */
const LATIN = /^[\p{sc=Latin}\p{N}\p{P}\p{S}]*$/u;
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
  readonly #attention = new Attention();
  readonly #life = new AbortController();
  #suggesting?: AbortController;
  #isComposing = false;
  #shown: Message[] = [];
  #isMovingFocus = false;
  #drawn = "";
  #stirredUntil = 0;

  constructor(
    /** The element whose shadow root holds what is drawn. */
    readonly host: HTMLElement,
    readonly control: Control,
    readonly engine: BoxEngine,
    private readonly suggest: () => Suggest | undefined,
  ) {
    this.#reader = new Reader(engine);
    this.#layer = new Layer(control);
    this.#aria = new Aria(control);
    this.menu = new Menu(this.#aria.id, (item) => this.take(item));
    this.popover = new Popover(
      control,
      (edits) => this.apply(edits),
      () => this.#closeByButton(),
    );
    adopt(control.getRootNode() as Document | ShadowRoot, css);
    host.shadowRoot?.append(this.#layer.element, this.popover.element, this.#aria.announcer);
    this.#listen(this.#life.signal);
  }

  /** Removes what an earlier box left in a copy of the page, such as Turbo keeps. */
  static clearTraces(host: Element, control: Control | null): void {
    host.querySelectorAll(":scope > [slot=querybox]").forEach((node) => node.remove());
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
    try {
      this.#refresh();
    } catch (error) {
      // The page's own `input.value = …` comes through here, and must not throw.
      this.close();
      console.error("<query-box> stays a plain input:", error);
    }
  }

  #refresh(): void {
    const [hasFocus, isNew] = [this.#hasFocus, this.#reader.take(this.control.value)];
    if (isNew || !hasFocus) {
      this.closeMenu();
      this.#attention.stir();
      this.popover.toggleGuide(false);
    }
    const messages = this.#messages(hasFocus);
    this.#draw(messages, hasFocus);
    this.#layer.align(this.#reader.text !== "" && !this.#isComposing);
    this.#tell(messages, hasFocus);
  }

  /** Offers what may be typed at the cursor. Says whether there is anything, or may be soon. */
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
    const suggest =
      (wasAsked || (typed.value ?? typed).prefix !== "" || typed.field !== null) && this.suggest();
    if (wasAsked) this.#attention.ask();
    this.menu.show(suggest ? own : [...own, ...last], Boolean(suggest));
    if (suggest) {
      const { signal } = (this.#suggesting = new AbortController());
      void suggestedItems(typed, suggest, signal).then((items) => {
        if (signal.aborted) return;
        this.menu.show([...own, ...items, ...last]);
        this.update();
      });
    }
    if (wasAsked || own.length > 0) this.update();
    return this.menu.items.length > 0 || this.menu.isAwaiting;
  }

  take(item: Item): void {
    if (item.kind === "guide") this.popover.toggleGuide(true);
    else this.apply([keepingTheRest(item, this.#reader.text, this.#cursor)]);
    if (item.kind !== "key") this.closeMenu();
    this.update();
  }

  apply(edits: readonly Edit[]): void {
    // The edits are of the text that was read, which a script may have changed since.
    if (this.control.value === this.#reader.text) applyEdits(this.control, edits);
  }

  /** Applies the fix at the cursor, or else the first that is shown. With neither, it shows what there is. */
  fixAtCursor(): boolean {
    const all = this.#messages(true);
    const shown = this.popover.isShown ? this.#shown : [];
    const [fix] = [...atCursor(all, this.#cursor), ...shown].flatMap(([{ fixes }]) => fixes);
    if (fix) this.apply(fix.edits);
    else this.#attention.ask();
    return all.length > 0;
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

  /** Hides the panel until there is something new to say. */
  dismiss(): void {
    this.#attention.close(this.#messages(true));
    this.closeMenu();
    this.popover.toggleGuide(false);
    this.update();
  }

  #closeByButton(): void {
    this.control.focus();
    this.dismiss();
  }

  /** A click on an underlined word asks what is wrong with it. */
  #askAtCursor(): void {
    const cursor = this.#cursor;
    if (this.#reader.diagnostics.some(({ start, end }) => start <= cursor && cursor <= end))
      this.#attention.ask();
  }

  close(): void {
    if (this.#life.signal.aborted) return;
    this.#life.abort();
    this.#suggesting?.abort();
    this.#aria.close();
    Box.clearTraces(this.host, this.control);
    for (const drawn of [this.#layer.element, this.popover.element, this.#aria.announcer]) drawn.remove();
    this.#reader.free();
  }

  #listen(signal: AbortSignal): void {
    const control: HTMLElement = this.control;
    const on = (type: string, listener: (event: Event) => void): void =>
      control.addEventListener(type, listener, { signal });
    const typed = (event: Event): void => {
      const { isComposing, data } = event as InputEvent;
      this.#isComposing = isComposing && !LATIN.test(data ?? "");
      this.update();
      if (signal.aborted || this.#isComposing || !this.#hasFocus) return;
      if (!(event as InputEvent).inputType?.startsWith("history")) this.complete(false);
      this.#aria.announceSoon(this.#reader.guide.words.no_problems);
    };
    for (const type of ["input", "compositionend"]) on(type, typed);
    for (const type of ["focus", "blur"]) on(type, () => this.#rest());
    on("pointerdown", () => this.closeMenu());
    on("click", () => this.#askAtCursor());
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
    this.#isComposing = false;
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

  #messages(hasFocus: boolean): Message[] {
    return messagesOf(this.#reader.diagnostics, hasFocus ? this.#cursor : undefined);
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
    const underlines = messages.map(([found, kind]) => ({
      ...found,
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
    const [{ guide }, hasMenu, aria] = [this.#reader, this.menu.items.length > 0, this.#aria];
    // A framework that finds these in its element at hydration would complain, so they come when needed.
    if ((hasFocus || all.length > 0) && this.menu.element.parentNode !== this.host)
      this.host.append(this.menu.element, aria.description);
    setAttribute(this.menu.element, "aria-label", guide.words.suggestions);
    aria.setMenu(hasMenu, this.menu.chosenId);
    aria.setMessages(all, guide.words);
    this.#shown = this.#attention.shown(all, this.#cursor);
    this.popover.setGuide(guide);
    this.popover.setMessages(this.#shown);
    const isInTheWay = this.#isComposing || (aria.hasOwnMenu && this.control.ariaExpanded === "true");
    if (hasFocus && !isInTheWay && (hasMenu || this.#shown.length > 0 || this.popover.hasGuide))
      this.popover.show(hasMenu, this.#attention.wasAsked);
    else this.popover.hide();
  }
}
