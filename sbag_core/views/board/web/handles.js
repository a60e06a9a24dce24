// What all handles share: dragging, the keys, and snapping to ties and simple fractions.

const TIE_PIXELS = 7;
const FRACTION_PIXELS = 3;
const shares = (bottom) => Array.from({ length: bottom + 1 }, (_, top) => [BigInt(top), BigInt(bottom)]);
const SIMPLE = [3, 4, 5, 6].flatMap(shares);
const KEY_STOPS = [20, 3].flatMap(shares);
const clamped = (share) => Math.min(Math.max(share, 0), 1);

function html(parent, tag, kind, words) {
  const element = document.createElement(tag);
  if (kind) element.className = kind;
  if (words !== undefined) element.textContent = words;
  parent.append(element);
  return element;
}

// Writing the same text again would cost a layout.
function write(element, words) {
  if (element.textContent !== words) element.textContent = words;
}

const isCalm = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

function closest(items, distanceOf, within) {
  let best = null;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance <= within && (!best || distance < best.distance)) best = { item, distance };
  }
  return best?.item ?? null;
}

// Where a pointer at `share` of a way that is `pixels` long comes to rest.
function snapped(way, share, pixels) {
  const hundredths = [BigInt(Math.round(100 * clamped(share))), 100n];
  // Where ties go against the leader, the best place is just beside one.
  if (way.payoffs.slack === 0n) return hundredths;
  const distance = (stop) => Math.abs(toFloat(stop) - clamped(share)) * pixels;
  const ends = shares(1);
  return closest([...way.ties, ...ends], distance, TIE_PIXELS) ?? closest(SIMPLE, distance, FRACTION_PIXELS) ?? hundredths;
}

// Where a key takes a handle from `share`. Arrows stop at twentieths, thirds and ties; with Shift
// at hundredths. Page Up and Page Down go to the next tie. Null for any other key.
function stepped(way, share, { key, shiftKey }) {
  if (key === "Home") return [0n, 1n];
  if (key === "End") return [1n, 1n];
  const direction = { ArrowRight: 1, ArrowUp: 1, PageUp: 1, ArrowLeft: -1, ArrowDown: -1, PageDown: -1 }[key];
  if (!direction) return null;
  const regular = key.startsWith("Page") ? shares(1) : shiftKey ? shares(100) : KEY_STOPS;
  // A tie that was rounded to millionths is not the next stop again.
  const isAhead = (stop) => direction * (toFloat(stop) - toFloat(share)) > 3e-6;
  const ahead = [...way.ties, ...regular].filter(isAhead);
  return ahead.sort((a, b) => direction * compare(a, b))[0] ?? share;
}

// `atPoint` and `atKey` return the new mix; `atKey` returns null for a key that is not its own.
function makeHandle(board, surface, handle, name, { atPoint, atKey, onGrab }) {
  set(handle, { tabindex: 0, role: "slider", "aria-label": name, "aria-valuemin": 0, "aria-valuemax": 100 });
  const follow = (event) => {
    const box = surface.getBoundingClientRect();
    board.move(atPoint(event.clientX - box.left, event.clientY - box.top));
  };
  surface.onpointerdown = (event) => {
    if (event.button) return;
    surface.setPointerCapture(event.pointerId);
    handle.focus({ preventScroll: true, focusVisible: false });
    board.dragging = true;
    onGrab?.();
    follow(event);
  };
  surface.onmousedown = (event) => event.preventDefault();
  surface.onpointermove = (event) => surface.hasPointerCapture(event.pointerId) && follow(event);
  surface.onlostpointercapture = () => board.release();
  handle.onkeydown = (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const mix = atKey(event);
    if (!mix) return;
    event.preventDefault();
    board.move(mix);
    board.release();
  };
}

// For screen readers: the weight of the set at `place`, and the whole mix in words.
function announce(board, handle, place) {
  const now = decimal(100 * toFloat(board.weight(place)), 4);
  set(handle, { "aria-valuenow": now, "aria-valuetext": board.mixText() });
}

function drawHandle(parent, em) {
  const handle = shape(parent, "g", { class: "handle" });
  shape(handle, "circle", { r: 1.1 * em, class: "halo" });
  shape(handle, "circle", { r: 0.6 * em, class: "knob" });
  return handle;
}
