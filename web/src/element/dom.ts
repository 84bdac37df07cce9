// Small helpers for the page.

export type Control = HTMLInputElement | HTMLTextAreaElement;

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Sets or removes an attribute, and leaves one that is right alone, so that the page's observers hear nothing. */
export function setAttribute(element: Element, name: string, value: string | null): void {
  if (value === null) element.removeAttribute(name);
  else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

const sheets = new Map<string, CSSStyleSheet>();

/** Adds a style sheet in the way that a Content Security Policy without inline styles allows. */
export function adopt(root: Document | ShadowRoot, css: string): void {
  const sheet = sheets.get(css) ?? new CSSStyleSheet();
  if (!sheets.has(css)) sheet.replaceSync(css);
  sheets.set(css, sheet);
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}

/** Shows `element` above the page, where it moves nothing, or hides it. */
export function float(element: HTMLElement, isShown: boolean): void {
  if (element.isConnected) element.togglePopover(isShown);
}

/** Puts a floating element's top left corner at a point of the viewport. */
export function moveTo(element: HTMLElement, left: number, top: number): void {
  const [now, { style }] = [element.getBoundingClientRect(), element];
  if (Math.abs(left - now.left) + Math.abs(top - now.top) < 0.02) return;
  style.left = `${(parseFloat(style.left) || 0) + left - now.left}px`;
  style.top = `${(parseFloat(style.top) || 0) + top - now.top}px`;
}

/** Whether text of this computed colour is meant for a dark background. */
export function isLight(colour: string): boolean {
  const [first = 0, green = 0, blue = 0] = colour.match(/(?<![a-z\d])[\d.]+/g)?.map(Number) ?? [];
  if (/^(ok)?l(ab|ch)/.test(colour)) return first > (colour.startsWith("ok") ? 0.6 : 55);
  return 0.3 * first + 0.6 * green + 0.1 * blue > (colour.startsWith("rgb") ? 140 : 0.55);
}
