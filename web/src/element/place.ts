// Where the panel goes. It covers no control of the form, unless it has to.

import type { Control } from "./dom.js";

const GAP = 4;
const EDGE = 8;
const LEAST_WIDTH = 320;
/** A panel scrolls where it has less room than it needs, but it needs this much. */
const LEAST_HEIGHT = 72;
/** With this much room under the control, the menu stays there. */
const ENOUGH_HEIGHT = 160;
/** Messages go above the control only if that is this much nearer than below it. */
const PREFERENCE_FOR_BELOW = 100;
const CONTROLS = "button, input, select, textarea, summary, a[href], [role=button]";

/** A stretch of the viewport, and the end of it that the panel keeps to. */
export interface Place {
  top: number;
  bottom: number;
  isAbove: boolean;
}

/** The panel's left edge and width, within the viewport. */
export function across(box: DOMRect, isRightToLeft: boolean): { left: number; width: number } {
  const most = document.documentElement.clientWidth - EDGE;
  const width = Math.min(Math.max(box.width, LEAST_WIDTH), most - EDGE);
  return {
    left: Math.max(EDGE, Math.min(isRightToLeft ? box.right - width : box.left, most - width)),
    width,
  };
}

/** The place that touches the control: under it, or above where there is more room. */
export function touching(box: DOMRect): Place {
  const [below, above] = sides(box);
  return room(below) < ENOUGH_HEIGHT && room(above) > room(below) ? above : below;
}

/** The places between the controls that lie in the column from `left` to `right`, the nearest first. */
export function clearPlaces(control: Control, left: number, right: number): Place[] {
  const box = control.getBoundingClientRect();
  const form = control.form ?? control.closest("search, [role=search]");
  const others = [
    ...(control.form?.elements ?? []),
    ...(form ?? (control.getRootNode() as Document)).querySelectorAll(
      form ? CONTROLS : "button, input, select, textarea",
    ),
  ];
  const obstacles = others
    .filter((other) => other !== control && other.matches(CONTROLS))
    .flatMap(withClickedLabel)
    .map((other) => other.getBoundingClientRect())
    .filter((other) => other.height > 0 && other.left < right && other.right > left);
  const split = (places: Place[], { top, bottom }: DOMRect): Place[] =>
    places
      .flatMap((place) => [
        { ...place, bottom: Math.min(place.bottom, top - GAP) },
        { ...place, top: Math.max(place.top, bottom + GAP) },
      ])
      .filter((place) => room(place) > 0);
  const distance = (place: Place): number =>
    place.isAbove ? box.top - place.bottom + PREFERENCE_FOR_BELOW : place.top - box.bottom;
  return obstacles.reduce(split, sides(box)).sort((one, other) => distance(one) - distance(other));
}

/** People click the label of a radio button or a checkbox as they do the control. */
function withClickedLabel(control: Element): Element[] {
  const label = control.matches("[type=radio], [type=checkbox]") && (control as Control).labels?.[0];
  return label ? [control, label] : [control];
}

/** The first of `places` that takes a panel of `height`, or else the largest that it can scroll in. */
export function fitting(places: Place[], height: number): Place | undefined {
  const largest = [...places].sort((one, other) => room(other) - room(one))[0];
  return (
    places.find((place) => room(place) >= height) ??
    (largest && room(largest) >= LEAST_HEIGHT ? largest : undefined)
  );
}

export function room({ top, bottom }: Place): number {
  return bottom - top;
}

/** What is in view under and above the control. A phone's keyboard takes some of that. */
function sides(box: DOMRect): [Place, Place] {
  const { offsetTop, height } = visualViewport ?? { offsetTop: 0, height: innerHeight };
  return [
    { top: box.bottom + GAP, bottom: offsetTop + height - EDGE, isAbove: false },
    { top: offsetTop + EDGE, bottom: box.top - GAP, isAbove: true },
  ];
}
