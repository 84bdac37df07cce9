// Which of our two palettes can be read in a control, if either can.

import { type Control, lineage } from "./dom.js";

export type Tone = "light" | "dark";
type Colour = [red: number, green: number, blue: number, alpha: number];

/** A background whose luma lies between these is a mid-tone. They were chosen, and not measured. */
const [LEAST_LIGHT, MOST_DARK] = [0.88, 0.25];
/** The layer is blended with the background, in which letters of nearly the same luma would vanish. */
const [LIGHTEST_ON_LIGHT, DARKEST_ON_DARK] = [0.8, 0.3];

/** The tone of the control's background, or null where that is a mid-tone or is not known. */
export function toneOf(control: Control): Tone | null {
  const [text, back] = [luma(parsed(getComputedStyle(control).color)), backdrop(lineage(control))];
  if (back >= LEAST_LIGHT && text < LIGHTEST_ON_LIGHT) return "light";
  return back <= MOST_DARK && text > DARKEST_ON_DARK ? "dark" : null;
}

/** The luma behind the first of `elements`. Of a picture behind a clear control it is NaN. */
function backdrop([element, ...outer]: Element[], isOwn = true): number {
  if (!element) return Number(getComputedStyle(document.documentElement).colorScheme !== "dark");
  const { backgroundColor, backgroundImage } = getComputedStyle(element);
  // A control's own picture is usually an icon.
  if (isOwn ? backgroundImage.includes("gradient") : backgroundImage !== "none") return NaN;
  const colour = parsed(backgroundColor);
  return luma(colour) * colour[3] + (colour[3] < 1 ? backdrop(outer, false) * (1 - colour[3]) : 0);
}

function luma([red, green, blue]: Colour): number {
  return (0.3 * red + 0.6 * green + 0.1 * blue) / 255;
}

/** A computed colour. One in a space with a lightness is taken as the grey of that. */
function parsed(colour: string): Colour {
  const [first = 0, green = 0, blue = 0, alpha = 1] = colour.match(/(?<![a-z\d])[\d.]+/g)?.map(Number) ?? [];
  const scale = colour.startsWith("rgb") ? 1 : /^l(ab|ch)/.test(colour) ? 2.55 : 255;
  const channels = /^(ok)?l(ab|ch)/.test(colour) ? [first, first, first] : [first, green, blue];
  return [...channels.map((channel) => channel * scale), alpha] as Colour;
}
