// A copy of the control's text in colour, which lies exactly on it.
//
// The control's own letters are made clear only while the copy is in place. Wherever it cannot be,
// as under a dialog or a sticky header, the control shows its own.

import type { Range } from "../protocol.js";
import { type Control, float, isLight, make, moveTo, setAttribute } from "./dom.js";
import type { Run } from "./marks.js";

/** All that decides where a letter falls. */
const TEXT_STYLES =
  `font-family font-size font-style font-weight font-stretch font-variant font-kerning font-feature-settings
  font-variation-settings font-optical-sizing font-size-adjust letter-spacing word-spacing line-height tab-size text-align text-indent
  text-transform text-rendering direction unicode-bidi`.split(/\s+/);
const WRAP_STYLES = ["white-space", "overflow-wrap", "word-break", "line-break", "hyphens"];
/** Where the site sets one of these variables, it styles the control too. */
const VARIABLES = ["text", "background", "border", "radius"];
/** Of a long text, this many characters on each side of what is likely in view get colours. */
const MARGIN = 600;

export class Layer {
  readonly #line = make("div", { class: "line" });
  readonly #clip = make("div", { class: "clip" }, this.#line);
  readonly element = make(
    "div",
    { class: "layer", part: "editor", popover: "manual", "aria-hidden": "true", translate: "no" },
    this.#clip,
  );
  readonly #isArea: boolean;

  constructor(private readonly control: Control) {
    this.#isArea = control.localName === "textarea";
    this.element.classList.toggle("area", this.#isArea);
  }

  /** The part of a text of `length` that may be in view. It moves in steps, so that scrolling seldom redraws. */
  window(length: number): Range {
    if (length < 3 * MARGIN) return { start: 0, end: length };
    const { scrollLeft, scrollTop, scrollWidth, scrollHeight, clientWidth, clientHeight } = this.control;
    const [scrolled, shown, all] = this.#isArea
      ? [scrollTop, clientHeight, scrollHeight]
      : [Math.abs(scrollLeft), clientWidth, scrollWidth];
    const step = (pixels: number): number => Math.round(((pixels / (all || 1)) * length) / MARGIN);
    return { start: (step(scrolled) - 1.5) * MARGIN, end: (step(scrolled + shown) + 1.5) * MARGIN };
  }

  draw(runs: Run[]): void {
    patch(this.#line, runs);
  }

  /** Lays the copy on the control if it `isWanted` and can be. */
  align(isWanted: boolean): void {
    const [{ control, element }, style] = [this, getComputedStyle(this.control)];
    const box = control.getBoundingClientRect();
    const isShown = isWanted && this.#isInPlainView(box, style);
    float(element, isShown);
    if (isShown) {
      this.#copyStyles(style);
      this.#fit(box, style);
    }
    const states = VARIABLES.filter((name) => style.getPropertyValue(`--qb-${name}`));
    if (isShown && element.offsetWidth > 0) states.push("painted");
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
    const points = [
      [left, box.top + box.height * 0.3],
      [(left + right) / 2, box.top + box.height * 0.7],
      [right, box.top + box.height / 2],
    ];
    const found = points.map(([x = 0, y = 0]) => (control.getRootNode() as Document).elementFromPoint(x, y));
    return (
      found.includes(control) &&
      found.every((it) => it === null || it === control || it.localName === "query-box")
    );
  }

  #copyStyles(style: CSSStyleDeclaration): void {
    for (const name of this.#isArea ? [...TEXT_STYLES, ...WRAP_STYLES] : TEXT_STYLES)
      this.#line.style.setProperty(name, style.getPropertyValue(name));
    setAttribute(this.element, "lang", this.control.closest("[lang]")?.getAttribute("lang") ?? null);
    this.element.classList.toggle("dark", isLight(style.color));
    this.element.style.setProperty("--own", style.color);
    this.#clip.style.direction = style.direction;
  }

  #fit(box: DOMRect, style: CSSStyleDeclaration): void {
    const { control, element } = this;
    const size = (name: string): number => parseFloat(style.getPropertyValue(name)) || 0;
    const [top, right, bottom, left] = ["top", "right", "bottom", "left"].map(
      (it) => size(`padding-${it}`) + size(`border-${it}-width`),
    ) as [number, number, number, number];
    // An absolute layer scrolls with the page without lagging, and a fixed one stays with a fixed bar.
    Object.assign(element.style, {
      position: isPinned(control) ? "fixed" : "absolute",
      width: `${box.width}px`,
      height: `${box.height}px`,
    });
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

function isPinned(element: Element | null): boolean {
  return (
    element !== null &&
    (["fixed", "sticky"].includes(getComputedStyle(element).position) || isPinned(element.parentElement))
  );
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
