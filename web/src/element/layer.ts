// A copy of the control's text in colour, which lies exactly on it.
//
// It lies in the page's own stacking order, just above the control, so what covers one covers both.
// The control's own letters are made clear only while the copy is known to be in place and legible.

import type { Range } from "../protocol.js";
import { type Control, lineage, make, moveTo, setAttribute } from "./dom.js";
import type { Run } from "./marks.js";
import { toneOf } from "./tone.js";

/** All that decides where a letter falls. */
const TEXT_STYLES =
  `font-family font-size font-style font-weight font-stretch font-variant font-kerning font-feature-settings
  font-variation-settings font-optical-sizing font-size-adjust letter-spacing word-spacing line-height tab-size text-align text-indent
  text-transform text-rendering direction unicode-bidi`.split(/\s+/);
const WRAP_STYLES = ["white-space", "overflow-wrap", "word-break", "line-break", "hyphens"];
/** Where the site sets one of these variables, it styles the control too. */
const VARIABLES = ["text", "background", "border", "radius"];
/**
 * Of a long text, at least this many characters on each side of what is likely in view get colours.
 * The width of each span is rounded, so many of them would push the copy off the letters.
 */
const MARGIN = 60;
/** The control is tested for what covers it at points this many pixels apart. */
const PROBE_STEP = 60;

export class Layer {
  readonly #line = make("div", { class: "line" });
  readonly #clip = make("div", { class: "clip" }, this.#line);
  readonly element = make(
    "div",
    { class: "layer", part: "editor", hidden: "", "aria-hidden": "true", translate: "no" },
    this.#clip,
  );
  readonly #isArea: boolean;

  constructor(private readonly control: Control) {
    this.#isArea = control.localName === "textarea";
    this.element.classList.toggle("area", this.#isArea);
  }

  /** The part of a text of `length` that may be in view. It moves in steps, so that scrolling seldom redraws. */
  window(length: number): Range {
    const margin = Math.max(MARGIN, Math.round(length / 100)) * (this.#isArea ? 10 : 1);
    if (length < 3 * margin) return { start: 0, end: length };
    const { scrollLeft, scrollTop, scrollWidth, scrollHeight, clientWidth, clientHeight } = this.control;
    const [scrolled, shown, all] = this.#isArea
      ? [scrollTop, clientHeight, scrollHeight]
      : [Math.abs(scrollLeft), clientWidth, scrollWidth];
    const step = (pixels: number): number => Math.round(((pixels / (all || 1)) * length) / margin);
    return { start: (step(scrolled) - 1.5) * margin, end: (step(scrolled + shown) + 1.5) * margin };
  }

  draw(runs: Run[]): void {
    patch(this.#line, runs);
  }

  /** Lays the copy on the control if it `isWanted` and can be. */
  align(isWanted: boolean): void {
    const [{ control, element }, style] = [this, getComputedStyle(this.control)];
    const box = control.getBoundingClientRect();
    const isShown = isWanted && this.#isInPlainView(box, style);
    const states = VARIABLES.filter((name) => style.getPropertyValue(`--qb-${name}`));
    if (element.hidden === isShown) element.hidden = !isShown;
    if (isShown) {
      this.#copyStyles(style);
      this.#stack();
      this.#fit(box, style);
      const tone = this.#isAboveControl(box) ? toneOf(control) : null;
      element.classList.toggle("dark", tone === "dark");
      element.classList.toggle("bare", !tone);
      if (tone) states.push("painted");
    }
    setAttribute(control, "data-querybox", states.join(" "));
  }

  #isInPlainView(box: DOMRect, style: CSSStyleDeclaration): boolean {
    const { control } = this;
    const isScaled = Math.abs(box.width - control.offsetWidth) > 1.5;
    if (
      isScaled ||
      control.matches(":disabled") ||
      !control.checkVisibility({ opacityProperty: true, visibilityProperty: true })
    )
      return false;
    const [left, right] = [
      box.left + parseFloat(style.paddingLeft) + 4,
      box.right - parseFloat(style.paddingRight) - 4,
    ];
    const steps = Math.max(2, Math.min(12, Math.ceil((right - left) / PROBE_STEP)));
    const found = Array.from({ length: steps + 1 }, (_, step) =>
      (control.getRootNode() as Document).elementFromPoint(
        left + ((right - left) * step) / steps,
        box.top + box.height * (step % 2 ? 0.75 : 0.25),
      ),
    );
    return found.includes(control) && found.every((top) => top === null || top === control);
  }

  /** Takes the z-index of the control, or of the outermost thing round it that the layer is not in. */
  #stack(): void {
    const { control, element } = this;
    const own = lineage(element);
    const styles = lineage(control)
      .filter((outer) => !own.includes(outer))
      .map((outer) => getComputedStyle(outer));
    const zIndex = Number(styles.findLast((style) => style.zIndex !== "auto")?.zIndex ?? NaN);
    // Of two with the same z-index, the later one is on top.
    const host = (element.getRootNode() as ShadowRoot).host;
    const isEarlier = control.compareDocumentPosition(host) === Node.DOCUMENT_POSITION_PRECEDING;
    element.style.zIndex = isEarlier ? String((zIndex || 0) + 1) : String(isNaN(zIndex) ? "" : zIndex);
    // An absolute layer scrolls with the page without lagging, and a fixed one stays with a fixed bar.
    const isPinned = styles.some(({ position }) => position === "fixed" || position === "sticky");
    element.style.position = isPinned ? "fixed" : "absolute";
  }

  #isAboveControl(box: DOMRect): boolean {
    const { element } = this;
    const middle = (start: number, end: number, most: number): number =>
      (Math.max(start, 0) + Math.min(end, most)) / 2;
    element.style.pointerEvents = "auto";
    const top = (element.getRootNode() as ShadowRoot).elementFromPoint(
      middle(box.left, box.right, innerWidth),
      middle(box.top, box.bottom, innerHeight),
    );
    element.style.pointerEvents = "";
    return element.contains(top);
  }

  #copyStyles(style: CSSStyleDeclaration): void {
    for (const name of this.#isArea ? [...TEXT_STYLES, ...WRAP_STYLES] : TEXT_STYLES)
      this.#line.style.setProperty(name, style.getPropertyValue(name));
    setAttribute(this.element, "lang", this.control.closest("[lang]")?.getAttribute("lang") ?? null);
    this.element.style.setProperty("--own", style.color);
    this.#clip.style.direction = style.direction;
  }

  #fit(box: DOMRect, style: CSSStyleDeclaration): void {
    const { control, element } = this;
    const size = (name: string): number => parseFloat(style.getPropertyValue(name)) || 0;
    const [top, right, bottom, left] = ["top", "right", "bottom", "left"].map(
      (side) => size(`padding-${side}`) + size(`border-${side}-width`),
    ) as [number, number, number, number];
    Object.assign(element.style, { width: `${box.width}px`, height: `${box.height}px` });
    moveTo(element, box.left, box.top);
    const [borderTop, borderBottom] = [size("border-top-width"), size("border-bottom-width")];
    const bar = this.#isArea
      ? Math.max(
          0,
          Math.round(
            control.offsetWidth -
              control.clientWidth -
              size("border-left-width") -
              size("border-right-width"),
          ),
        )
      : 0;
    const barOnLeft = control.clientLeft - size("border-left-width") > 1 ? bar : 0;
    const width = box.width - left - right - bar;
    Object.assign(this.#clip.style, {
      left: `${left + barOnLeft - element.clientLeft}px`,
      top: `${borderTop - element.clientTop}px`,
      width: `${width}px`,
      height: `${box.height - borderTop - borderBottom}px`,
      padding: `${top - borderTop}px 0 ${bottom - borderBottom}px`,
    });
    Object.assign(this.#line.style, {
      left: `${-control.scrollLeft}px`,
      top: `${this.#isArea ? -control.scrollTop : 0}px`,
    });
    this.#clip.style.setProperty("--button", `${this.#widthOfButton(width)}px`);
  }

  /** The room that a search input's own clear button takes from a text that overflows. */
  #widthOfButton(width: number): number {
    const hidden = this.control.scrollWidth - this.control.clientWidth;
    const taken =
      this.control.type === "search" && hidden > 0 ? width - (this.#line.offsetWidth - hidden) : 0;
    return taken > 3 && taken < 50 ? taken : 0;
  }
}

/** Spans are reused and never removed: after any node is removed, Chromium undoes typing letter by letter. */
function patch(parent: Element, content: Run[1]): void {
  if (typeof content === "string") {
    const letters = (parent.firstChild ?? parent.appendChild(new Text())) as Text;
    if (letters.data !== content) letters.data = content;
    return;
  }
  const spans = [...parent.children];
  for (let index = 0; index < Math.max(content.length, spans.length); index++) {
    const span = spans[index] ?? parent.appendChild(make("span"));
    const [classes, inner] = content[index] ?? ["", span.firstChild instanceof Text ? "" : []];
    setAttribute(span, "class", classes || null);
    patch(span, inner);
  }
}
