// What all handles share: dragging, the keys, and snapping to ties and simple fractions.

/** @import { Board } from "./board.js" */
/** @import { PayoffTable } from "./mixes.js" */
/** @import { Dot, Mix, Ratio } from "./types.js" */
import { html, set, shape } from "./dom.js";
import { clamped, compare, decimal, ONE, toFloat, ZERO } from "./numbers.js";

/**
 * @typedef {object} Path The mixes through which one handle moves, from the share 0 to 1.
 * @property {PayoffTable} payoffs
 * @property {Ratio[]} ties
 * @property {(share: Ratio) => Mix} at
 */

/** A finger that has moved this far sideways is dragging, and not scrolling the page. */
const SWIPE_PIXELS = 8;
export const TIE_PIXELS = 7;
export const FRACTION_PIXELS = 3;
const SIMPLE = [3, 4, 5, 6].flatMap(shares);
const KEY_STOPS = [20, 3].flatMap(shares);
/** @type {Record<string, number | undefined>} */
const DIRECTIONS = {
  ArrowRight: 1,
  ArrowUp: 1,
  PageUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageDown: -1,
};

/**
 * Every share from 0 to 1 with this denominator.
 * @param {number} bottom
 * @returns {Ratio[]}
 */
function shares(bottom) {
  return Array.from({ length: bottom + 1 }, (_, top) => [BigInt(top), BigInt(bottom)]);
}

/**
 * The nearest item that is `within` that distance, or null.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => number} distanceOf
 * @param {number} within
 */
export function closest(items, distanceOf, within) {
  let best = null;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance <= within && (!best || distance < best.distance)) best = { item, distance };
  }
  return best?.item ?? null;
}

/**
 * The mix on which a pointer comes to rest, at `share` of a line that is `pixels` long.
 * @param {Path} line
 * @param {number} share
 * @param {number} pixels
 */
export function snapped(line, share, pixels) {
  /** @type {Ratio} */
  const hundredths = [BigInt(Math.round(100 * clamped(share))), 100n];
  // Where ties go against the leader, the best place is just beside one.
  if (line.payoffs.slack === 0n) return line.at(hundredths);
  /** @type {(stop: Ratio) => number} */
  const distance = (stop) => Math.abs(toFloat(stop) - clamped(share)) * pixels;
  const tie = closest([...line.ties, ZERO, ONE], distance, TIE_PIXELS);
  return line.at(tie ?? closest(SIMPLE, distance, FRACTION_PIXELS) ?? hundredths);
}

/**
 * The mix to which a key takes a handle from `share`. Arrows stop at twentieths, thirds and ties;
 * with Shift at hundredths. Page Up and Page Down go to the next tie. Null for any other key.
 * @param {Path} line
 * @param {Ratio} share
 * @param {KeyboardEvent} event
 */
export function stepped(line, share, { key, shiftKey }) {
  if (key === "Home") return line.at(ZERO);
  if (key === "End") return line.at(ONE);
  const direction = DIRECTIONS[key];
  if (!direction) return null;
  let regular = shiftKey ? shares(100) : KEY_STOPS;
  if (key.startsWith("Page")) regular = [ZERO, ONE];
  // A tie that was rounded to millionths is not the next stop again.
  const ahead = [...line.ties, ...regular].filter(
    (stop) => direction * (toFloat(stop) - toFloat(share)) > 3e-6,
  );
  return line.at(ahead.sort((a, b) => direction * compare(a, b))[0] ?? share);
}

/**
 * Makes `handle` a slider that follows the pointer anywhere on `surface`.
 * @param {Board} board
 * @param {HTMLElement | SVGElement} surface
 * @param {HTMLElement | SVGElement} handle
 * @param {string} name
 * @param {object} moves
 * @param {(x: number, y: number) => Mix} moves.atPoint
 * @param {(event: KeyboardEvent) => Mix | null} moves.atKey Null for a key that is not its own.
 * @param {() => void} [moves.onGrab]
 */
export function makeHandle(board, surface, handle, name, { atPoint, atKey, onGrab }) {
  if (!board.scene.hasHandle) return;
  set(handle, { tabindex: 0, role: "slider", "aria-label": name });
  set(handle, { "aria-valuemin": 0, "aria-valuemax": 100 });
  /** @param {PointerEvent} event */
  const follow = (event) => {
    const box = surface.getBoundingClientRect();
    board.move(atPoint(event.clientX - box.left, event.clientY - box.top));
  };
  /** @param {PointerEvent} event */
  const grab = (event) => {
    handle.focus({ preventScroll: true, focusVisible: false });
    board.dragging = true;
    onGrab?.();
    follow(event);
  };
  // A finger beside the handle may be about to scroll, so it counts only once it taps or has moved
  // sideways. On the handle it always drags.
  let startX = 0;
  surface.onpointerdown = (event) => {
    if (event.button) return;
    surface.setPointerCapture(event.pointerId);
    startX = event.clientX;
    const isOnHandle = event.target instanceof Node && handle.contains(event.target);
    if (event.pointerType !== "touch" || isOnHandle) grab(event);
  };
  handle.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  surface.onmousedown = (event) => event.preventDefault();
  surface.onpointermove = (event) => {
    if (!surface.hasPointerCapture(event.pointerId)) return;
    if (board.dragging) follow(event);
    else if (Math.abs(event.clientX - startX) > SWIPE_PIXELS) grab(event);
  };
  surface.onpointerup = (event) => {
    if (surface.hasPointerCapture(event.pointerId) && !board.dragging) grab(event);
  };
  surface.onlostpointercapture = () => board.release();
  handle.onkeydown = (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    // These keys go straight to the ties, which a hidden curve keeps secret.
    if (event.key.startsWith("Page") && board.hides("curve")) return;
    const mix = atKey(event);
    if (!mix) return;
    event.preventDefault();
    board.move(mix);
    board.release();
  };
}

/**
 * For screen readers: the weight of the set at `place`, and the whole mix in words.
 * @param {Board} board
 * @param {Element} handle
 * @param {number} place
 */
export function announce(board, handle, place) {
  const now = decimal(100 * toFloat(board.weight(place)), 4);
  set(handle, { "aria-valuenow": now, "aria-valuetext": board.mixText() });
}

/**
 * @param {Element} parent
 * @param {number} em
 */
export function drawHandle(parent, em) {
  const handle = shape(parent, "g", { class: "handle" });
  shape(handle, "circle", { r: 1.1 * em, class: "halo" });
  shape(handle, "circle", { r: 0.6 * em, class: "knob" });
  return handle;
}

/**
 * Draws the board's dots, and returns each with its circle. Several that coincide make a larger one
 * with their count in it, which also takes in those that it would cover.
 * @param {Board} board
 * @param {Element} parent
 * @param {(dot: Dot) => {x: number, y: number}} pointOf
 */
export function drawDots(board, parent, pointOf) {
  const dots = board.dots().map((dot) => ({ ...dot, ...pointOf(dot) }));
  /** @type {(dot: Dot) => boolean} */
  const isCounted = ({ count, isFaint }) => count > 1 && !isFaint;
  for (const large of dots.filter(isCounted).sort((a, b) => b.count - a.count)) {
    for (const other of large.count ? dots : []) {
      const distance = Math.hypot(other.x - large.x, other.y - large.y);
      if (other === large || other.isFaint || distance > 0.9 * board.em) continue;
      [large.count, other.count] = [large.count + other.count, 0];
    }
  }
  parent.replaceChildren();
  return dots.filter((dot) => dot.count).map((dot) => {
    const { x, y, count, value } = dot;
    const r = (isCounted(dot) ? 0.4 + 0.2 * String(count).length : 0.34) * board.em;
    const group = shape(parent, "g", { class: dot.isFaint ? "spot faint" : "spot" });
    const circle = shape(group, "circle", { cx: x, cy: y, r });
    if (isCounted(dot)) shape(group, "text", { x, y }, String(count));
    if (value) shape(group, "title", {}, `Value ${board.say(value)}`);
    return { ...dot, circle };
  });
}

/**
 * Draws dots beneath a straight track. Those within a hundredth of it count as one.
 * @param {Board} board
 * @param {HTMLElement} rail
 * @param {(dot: Dot) => number | null} percentOf
 */
export function drawDotsOn(board, rail, percentOf) {
  /** @type {Map<string, HTMLElement>} */
  const drawn = new Map();
  for (const dot of board.dots()) {
    const percent = percentOf(dot);
    if (dot.isOwn || percent === null) continue;
    const key = `${Math.round(percent)} ${dot.isFaint}`;
    const spot = drawn.get(key) ?? html(rail, "div", dot.isFaint ? "spot faint" : "spot");
    drawn.set(key, spot);
    const count = Number(spot.dataset.count ?? 0) + dot.count;
    spot.dataset.count = String(count);
    spot.style.left = `${percent}%`;
    spot.textContent = count > 1 && !dot.isFaint ? String(count) : "";
  }
}

/**
 * Draws the star. Among a class's dots it lies beneath them, and is large enough to show.
 * @param {Board} board
 * @param {Element} parent
 * @param {{x: number, y: number}} place
 */
export function drawStar(board, parent, place) {
  shape(parent, "text", { ...place, class: board.scene.dots.length ? "star wide" : "star" }, "★");
}
