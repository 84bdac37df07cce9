// The keyboard. A key is taken from the page only when it does something here.

import type { Item } from "../completion.js";
import type { Control } from "./dom.js";
import type { Menu } from "./menu.js";
import type { Popover } from "./popover.js";

/** What the keys act on. A method that answers says whether it did anything. */
interface Box {
  readonly control: Control;
  readonly menu: Menu;
  readonly popover: Popover;
  update(): void;
  complete(wasAsked: boolean): boolean;
  take(item: Item): void;
  fixAtCursor(): boolean;
  enterPopover(): boolean;
  closeMenu(): void;
  dismiss(): void;
}

/** @internal */
export function onKeyInControl(box: Box, event: KeyboardEvent): void {
  // Safari ends a composition before it reports the key, which it then gives this code.
  if (event.isComposing || event.keyCode === 229 || event.defaultPrevented) return;
  const isOursAlone = event.key === "Escape" || event.key === "Enter";
  if (!handle(box, event)) return;
  event.preventDefault();
  if (isOursAlone) keepFromPage(event);
  box.update();
}

/** A page's own handler would search at Enter, and close its dialog at Escape. Some wait for the key to go up. */
function keepFromPage(pressed: KeyboardEvent): void {
  pressed.stopImmediatePropagation();
  const stop = (released: KeyboardEvent): void => {
    if (released.key === pressed.key) released.stopImmediatePropagation();
  };
  addEventListener("keyup", stop, { capture: true, once: true });
}

function handle(box: Box, { key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): boolean {
  const [{ menu, popover }, isOpen] = [box, box.menu.items.length > 0];
  if (ctrlKey || metaKey) return key === "." ? box.fixAtCursor() : key === " " && box.complete(true);
  if (shiftKey) return false;
  switch (key) {
    case "ArrowDown":
    case "ArrowUp":
      if (
        !isOpen &&
        (key === "ArrowUp" || (box.control.localName !== "input" && !altKey) || !box.complete(true))
      )
        return false;
      if (!altKey) menu.move(key === "ArrowDown" ? 1 : -1);
      return true;
    case "Enter": {
      const { chosen } = menu;
      if (chosen) box.take(chosen);
      else box.closeMenu();
      return chosen !== undefined;
    }
    case "Escape": {
      const wasShown = popover.isShown;
      box.dismiss();
      return wasShown;
    }
    case "Tab":
      box.closeMenu();
      box.update();
      return box.enterPopover();
    default:
      if (["ArrowLeft", "ArrowRight", "Home", "End"].includes(key)) box.closeMenu();
      return false;
  }
}

/**
 * The panel may lie anywhere in the page, so Tab is led through it and then on from the control.
 * @internal
 */
export function onKeyInPopover(box: Box, event: KeyboardEvent): void {
  if (event.key === "Enter" || event.key === "Escape") keepFromPage(event);
  if (event.key !== "Tab" && event.key !== "Escape") return;
  const { buttons } = box.popover;
  const next =
    event.key === "Tab" && buttons[buttons.indexOf(event.target as HTMLElement) + (event.shiftKey ? -1 : 1)];
  (next || box.control).focus();
  if (event.key === "Escape") box.dismiss();
  if (next || event.shiftKey || event.key === "Escape") event.preventDefault();
}
