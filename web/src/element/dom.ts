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

/** Whether the browser has all that the box uses. */
export function isSupported(): boolean {
  return (
    ["togglePopover", "checkVisibility"].every(
      (name) => typeof Reflect.get(document.documentElement, name) === "function",
    ) &&
    "adoptedStyleSheets" in document &&
    CSS.supports("color", "light-dark(red, red)")
  );
}

/** `element` and those that it lies in, through shadow roots and slots. */
export function lineage(element: Element | null | undefined): Element[] {
  const parent =
    element?.assignedSlot ?? element?.parentElement ?? (element?.parentNode as ShadowRoot | null)?.host;
  return element ? [element, ...lineage(parent)] : [];
}
