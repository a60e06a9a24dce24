// The shapes of a market in SVG, for the board and the canvas.

import { shape } from "./dom.js";

/** @typedef {{x1: number, y1: number, x2: number, y2: number}} Line */
/** @typedef {{x: number, y: number, width: number, height: number, words: string}} Label */

/** A letter's width, in ems. */
export const LETTER = 0.5;

/**
 * A medium is a square, and a customer a circle.
 * @param {Element} parent
 * @param {"medium" | "customer"} side
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 * @param {string} className
 */
export function nodeShape(parent, side, x, y, radius, className) {
  if (side === "customer") {
    return shape(parent, "circle", { cx: x, cy: y, r: radius, class: className });
  }
  const square = { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius, rx: 3 };
  return shape(parent, "rect", { ...square, class: className });
}

/** @type {(size: number, x?: number, y?: number) => string} The corners of the follower's mark. */
export const diamond = (size, x = 0, y = 0) =>
  `${x - size},${y} ${x},${y - size} ${x + size},${y} ${x},${y + size}`;

/**
 * Cuts a name to about `room` letters.
 * @param {string} words
 * @param {number} room
 */
export function fitted(words, room) {
  const letters = [...words];
  if (letters.length <= room) return words;
  // The cut may have taken the end of the fence around a right-to-left name.
  const fence = words.includes("\u2068") ? "\u2069" : "";
  return `${letters.slice(0, Math.max(room - 1, 1)).join("")}…${fence}`;
}

/** Puts each edge's numbers on its line, at the first place that covers no earlier label. */
export class EdgeLabels {
  /** @type {Label[]} */
  placed = [];

  /** @param {number} fontSize */
  constructor(fontSize) {
    this.fontSize = fontSize;
  }

  /**
   * Returns null if there is no room.
   * @param {Line} line
   * @param {string} words
   */
  place({ x1, y1, x2, y2 }, words) {
    const [width, height] = [this.fontSize * (0.8 + 0.5 * words.length), this.fontSize * 1.5];
    for (const share of [0.5, 0.3, 0.7, 0.4, 0.6, 0.2, 0.8]) {
      const label = { x: x1 + share * (x2 - x1), y: y1 + share * (y2 - y1), width, height, words };
      if (this.placed.some((other) => overlap(label, other))) continue;
      this.placed.push(label);
      return label;
    }
    return null;
  }
}

/** @type {(a: Label, b: Label) => boolean} */
const overlap = (a, b) =>
  Math.abs(a.y - b.y) <= a.height + 1 && Math.abs(a.x - b.x) <= (a.width + b.width) / 2;

/**
 * @param {Element} parent
 * @param {Label} label
 */
export function drawLabel(parent, { x, y, width, height, words }) {
  shape(parent, "rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 4 });
  shape(parent, "text", { x, y }, words);
}
