// Drawing a market as SVG, for the board and the canvas. Names only ever go in as text.

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function shape(parent, tag, attributes, words) {
  const element = set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  if (words !== undefined) element.textContent = words;
  parent.append(element);
  return element;
}

// A medium is a square, and a customer a circle.
function nodeShape(parent, side, x, y, radius, attributes) {
  if (side === "customer") return shape(parent, "circle", { cx: x, cy: y, r: radius, ...attributes });
  const square = { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius, rx: 3 };
  return shape(parent, "rect", { ...square, ...attributes });
}

// Cut a name to about `room` letters.
function fitted(words, room) {
  const letters = [...words];
  if (letters.length <= room) return words;
  // The cut may have taken the end of the fence around a right-to-left name.
  const fence = words.includes("\u2068") ? "\u2069" : "";
  return `${letters.slice(0, Math.max(room - 1, 1)).join("")}…${fence}`;
}

// Puts each edge's numbers on its line, at the first place that covers no earlier label.
class EdgeLabels {
  spots = [];

  constructor(fontSize) {
    this.fontSize = fontSize;
  }

  // Null if there is no room.
  place({ x1, y1, x2, y2 }, words) {
    const [width, height] = [this.fontSize * (0.8 + 0.5 * words.length), this.fontSize * 1.5];
    const apart = (a, b) => Math.abs(a.y - b.y) > height + 1 || Math.abs(a.x - b.x) > (a.width + b.width) / 2;
    const spot = [0.5, 0.3, 0.7, 0.4, 0.6, 0.2, 0.8]
      .map((t) => ({ x: x1 + t * (x2 - x1), y: y1 + t * (y2 - y1), width, height, words }))
      .find((candidate) => this.spots.every((taken) => apart(candidate, taken)));
    if (spot) this.spots.push(spot);
    return spot ?? null;
  }

  draw(parent, { x, y, width, height, words }) {
    shape(parent, "rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 4 });
    shape(parent, "text", { x, y }, words);
  }
}
