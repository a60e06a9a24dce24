// Two sets: the handle runs along the leader's value. To the right, the first set gains weight.

/** @import { Board } from "./board.js" */
/** @import { Ratio } from "./types.js" */
import { set, shape } from "./dom.js";
import { fitted } from "./graph.js";
import { announce, drawHandle, makeHandle, snapped, stepped } from "./handles.js";
import { MixLine } from "./mixes.js";
import { compare, decimal, ONE, sum, toFloat, weightText, ZERO } from "./numbers.js";

export class Curve {
  /**
   * @param {Board} board
   * @param {SVGElement} svg
   * @param {number} width
   * @param {number} height
   */
  constructor(board, svg, width, height) {
    const { em, payoffs } = board;
    this.board = board;
    this.svg = svg;
    this.line = new MixLine(payoffs, payoffs.pure(1), payoffs.pure(0));
    this.left = 2.3 * em;
    this.right = width - 1.1 * em;
    this.top = 2.2 * em;
    this.bottom = height - 2.6 * em;
    this.bands = this.drawPieces();
    this.drawValueAxis();
    this.drawWeightAxis();
    const star = board.star();
    if (star) {
      const place = { x: this.x([star[0], sum(star)]), y: this.y(payoffs.value(star)) };
      shape(svg, "text", { ...place, class: "star" }, "★");
    }
    this.guide = shape(svg, "line", { y2: this.bottom, class: "guide" });
    this.handle = drawHandle(svg, em);
    const length = this.right - this.left;
    makeHandle(board, svg, this.handle, `Weight of ${board.setAt(0).name}`, {
      atPoint: (x) => snapped(this.line, (x - this.left) / length, length),
      atKey: (event) => stepped(this.line, board.weight(0), event),
    });
  }

  /** @param {Ratio} share */
  x(share) {
    return this.left + toFloat(share) * (this.right - this.left);
  }

  /** @param {Ratio} value */
  y(value) {
    return this.bottom - (toFloat(value) / this.board.ceiling) * (this.bottom - this.top);
  }

  /**
   * The leader's value at both ends of a piece.
   * @param {MixLine["pieces"][number]} piece
   */
  endValues({ from, to, reply }) {
    return [from, to].map((share) => this.board.payoffs.value(this.line.at(share), reply));
  }

  /** Returns each piece's band, with its reply. */
  drawPieces() {
    const { svg, board: { em, data } } = this;
    const bands = [];
    let lastY = null;
    for (const piece of this.line.pieces) {
      const { name, label } = data.replies[piece.reply];
      const [x1, x2] = [this.x(piece.from), this.x(piece.to)];
      const [y1, y2] = this.endValues(piece).map((value) => this.y(value));
      const band = shape(svg, "g", { class: "band" });
      shape(band, "title", {}, `Here the follower plays ${name}`);
      const width = Math.max(x2 - x1 - 1, 0.5);
      shape(band, "rect", { x: x1 + 0.5, y: 0, width, height: this.bottom });
      const room = Math.floor((x2 - x1) / (0.42 * em));
      if (room >= 5) {
        shape(band, "text", { x: (x1 + x2) / 2, y: 0.7 * em }, fitted(`◆${label}`, room));
      }
      if (lastY !== null) shape(svg, "line", { x1, x2: x1, y1: lastY, y2: y1, class: "jump" });
      shape(svg, "line", { x1, x2, y1, y2, class: "value" });
      lastY = y2;
      bands.push({ band, reply: piece.reply });
    }
    return bands;
  }

  drawValueAxis() {
    const { svg, board, left, right } = this;
    const marks = board.marks().map((mark) => mark.value);
    const ends = this.line.pieces.flatMap((piece) => this.endValues(piece));
    /** @type {number[]} */
    const labelled = [];
    for (const value of [...marks, this.line.highest(), ZERO, ...ends]) {
      const y = this.y(value);
      if (marks.some((mark) => compare(mark, value) === 0)) {
        shape(svg, "line", { x1: left, x2: right, y1: y, y2: y, class: "mark" });
      }
      if (labelled.some((taken) => Math.abs(taken - y) < 0.8 * board.em)) continue;
      labelled.push(y);
      shape(svg, "text", { x: left - 4, y, class: "tick end" }, tickText(toFloat(value)));
    }
  }

  drawWeightAxis() {
    const { svg, board, left, right, bottom } = this;
    const { em } = board;
    shape(svg, "line", { x1: left, x2: right, y1: bottom, y2: bottom, class: "axis" });
    /** @type {number[]} */
    const labelled = [];
    for (const share of [ZERO, ONE, ...this.line.ties]) {
      const x = this.x(share);
      if (labelled.some((taken) => Math.abs(taken - x) < 2 * em)) continue;
      labelled.push(x);
      const words = weightText(share, board.data.fractions);
      shape(svg, "text", { x, y: bottom + 0.9 * em, class: "tick middle" }, words);
    }
    const name = fitted(board.setAt(0).label, Math.floor((right - left) / (0.42 * em)) - 10);
    const place = { x: (left + right) / 2, y: bottom + 2 * em };
    shape(svg, "text", { ...place, class: "tick middle" }, `weight of ${name}`);
  }

  update() {
    const { board } = this;
    const [x, y] = [this.x(board.weight(0)), this.y(board.value())];
    set(this.guide, { x1: x, x2: x, y1: y });
    set(this.handle, { transform: `translate(${x} ${y})` });
    for (const { band, reply } of this.bands) {
      band.classList.toggle("played", reply === board.outcome.reply);
    }
    announce(board, this.handle, 0);
  }
}

/**
 * Short enough for an axis, and marked if that rounds it.
 * @param {number} value
 */
function tickText(value) {
  const text = value >= 1e4 ? value.toExponential(0).replace("+", "") : decimal(value, 3);
  return Math.abs(Number(text) - value) <= 1e-9 * value ? text : `≈${text}`;
}
