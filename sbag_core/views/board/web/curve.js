// Two sets: the handle runs along the leader's value. To the right, the first set gains weight.
// Beneath, on the same axis, are the follower's lines.

/** @import { Board } from "./board.js" */
/** @import { Ratio } from "./types.js" */
import { set, shape } from "./dom.js";
import { FollowerLines } from "./follower_lines.js";
import { fitted, LETTER } from "./graph.js";
import {
  announce,
  drawDots,
  drawHandle,
  drawStar,
  makeHandle,
  snapped,
  stepped,
} from "./handles.js";
import { MixLine } from "./mixes.js";
import { compare, ONE, sum, tickText, toFloat, weightText, ZERO } from "./numbers.js";

const MOST_CHARTS_OF_LINES = 3;

/**
 * How many charts of the follower's lines go beneath the curve: one for each type, or none.
 * @param {Board} board
 */
export function chartsOfLines(board) {
  const count = board.data.types.length;
  const isWanted = board.shows("lines") && board.sets.length === 2 && !board.data.isSealed;
  return isWanted && count <= MOST_CHARTS_OF_LINES ? count : 0;
}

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
    this.isHidden = board.hides("curve");
    this.left = 3.4 * em;
    this.right = width - 1.1 * em;
    this.top = 2.1 * em;
    this.axis = height - 2.8 * em;
    const charts = chartsOfLines(board);
    const chartHeight = this.axis / (charts + 1.25);
    /** Where the leader's chart ends. */
    this.bottom = this.axis - charts * chartHeight;

    const secret = shape(svg, "g", { class: "secret" });
    const { noise } = board.scene;
    const theory = shape(secret, "g", { class: noise ? "theory" : "" });
    this.bands = this.isHidden ? [] : this.drawPieces(theory, charts === 0);
    if (noise && !this.isHidden) this.drawSmooth(secret, noise.curve);
    if (charts || this.isHidden) {
      shape(
        svg,
        "text",
        { x: this.left + 4, y: 0.7 * em, class: "caption haloed" },
        "The leader's value",
      );
    }
    this.drawValueAxis();
    this.charts = Array.from({ length: charts }, (_, type) => {
      const top = this.bottom + type * chartHeight;
      return new FollowerLines(this, type, top, top + chartHeight);
    });
    this.drawWeightAxis();
    this.guide = shape(svg, "line", { y2: this.axis, class: "guide" });
    const star = board.star();
    if (star) {
      drawStar(board, svg, { x: this.x([star[0], sum(star)]), y: this.y(board.value(star)) });
    }
    this.dots = shape(svg, "g", {});
    this.drawDots();
    this.handle = drawHandle(svg, em);
    const length = this.right - this.left;
    // A noisy follower makes nothing of a tie, so the handle does not stop there.
    const path = { payoffs, ties: noise ? [] : this.line.ties, at: this.line.at.bind(this.line) };
    makeHandle(board, svg, this.handle, `Weight of ${board.setAt(0).name}`, {
      atPoint: (x) => snapped(path, (x - this.left) / length, length),
      atKey: (event) => stepped(path, board.weight(0), event),
    });
  }

  /** @param {Ratio} share */
  x(share) {
    return this.left + toFloat(share) * (this.right - this.left);
  }

  /** @param {Ratio} value */
  y(value) {
    return this.bottom - this.board.height(value) * (this.bottom - this.top);
  }

  /**
   * The leader's value at both ends of a piece.
   * @param {MixLine["pieces"][number]} piece
   */
  endValues({ from, to, profile }) {
    return [from, to].map((share) => this.board.payoffs.value(this.line.at(share), profile));
  }

  /**
   * Returns each piece's band, with its replies.
   * @param {SVGElement} parent
   * @param {boolean} isNamed Whether to write the replies into the bands.
   */
  drawPieces(parent, isNamed) {
    const { board } = this;
    const bands = [];
    let lastY = null;
    for (const piece of this.line.pieces) {
      const [x1, x2] = [this.x(piece.from), this.x(piece.to)];
      const [y1, y2] = this.endValues(piece).map((value) => this.y(value));
      const band = shape(parent, "g", { class: "band" });
      shape(band, "title", {}, `${board.playText(piece.profile)} here`);
      const width = Math.max(x2 - x1 - 1, 0.5);
      shape(band, "rect", { x: x1 + 0.5, y: 0, width, height: this.axis });
      const room = Math.floor((x2 - x1) / (LETTER * board.em));
      if (isNamed && room >= 5) {
        const words = fitted(board.profileLabel(piece.profile), room);
        shape(band, "text", { x: (x1 + x2) / 2, y: 0.7 * board.em }, words);
      }
      if (lastY !== null) shape(parent, "line", { x1, x2: x1, y1: lastY, y2: y1, class: "jump" });
      shape(parent, "line", { x1, x2, y1, y2, class: "value" });
      lastY = y2;
      bands.push({ band, profile: String(piece.profile) });
    }
    this.drawLonePoints(parent);
    return bands;
  }

  /**
   * @param {SVGElement} parent
   * @param {number[]} values At evenly spaced mixes.
   */
  drawSmooth(parent, values) {
    const { left, right, top, bottom, board: { floor, ceiling } } = this;
    const points = values.map((value, place) => [
      left + (place / (values.length - 1)) * (right - left),
      bottom - ((value - floor) / (ceiling - floor)) * (bottom - top),
    ]);
    shape(parent, "polyline", { points: points.join(" "), class: "value" });
  }

  /**
   * A reply that is best at one mix alone has no piece, though the optimum may be there.
   * @param {SVGElement} parent
   */
  drawLonePoints(parent) {
    const { line, board } = this;
    const ends = line.pieces.flatMap((piece) =>
      this.endValues(piece).map((value, end) => ({ share: end ? piece.to : piece.from, value }))
    );
    for (const { share } of ends) {
      const value = board.payoffs.value(line.at(share));
      if (ends.some((end) => !compare(end.share, share) && !compare(end.value, value))) continue;
      shape(parent, "circle", { cx: this.x(share), cy: this.y(value), r: 2, class: "value" });
    }
  }

  drawValueAxis() {
    const { svg, board, left, right, bottom } = this;
    shape(svg, "line", { x1: left, x2: right, y1: bottom, y2: bottom, class: "axis" });
    shape(svg, "line", { x1: left, x2: left, y1: 0, y2: this.axis, class: "axis" });
    // The optimum comes last among the marks, and has the first claim to a label.
    const marks = board.marks().map((mark) => mark.value).reverse();
    let values = board.data.isSealed ? [] : board.payoffs.range("leader");
    if (!this.isHidden) {
      values = [this.line.highest(), ...this.line.pieces.flatMap((piece) => this.endValues(piece))];
    }
    /** @type {number[]} */
    const labelled = [];
    for (const value of [...marks, ...values, ...(board.data.market ? [ZERO] : [])]) {
      const y = this.y(value);
      if (marks.some((mark) => compare(mark, value) === 0)) {
        shape(svg, "line", { x1: left, x2: right, y1: y, y2: y, class: "mark" });
      }
      if (labelled.some((taken) => Math.abs(taken - y) < board.em)) continue;
      labelled.push(y);
      shape(svg, "text", { x: left - 0.7 * board.em, y, class: "tick end" }, tickText(value));
    }
  }

  drawWeightAxis() {
    const { svg, board, left, right, axis } = this;
    const { em } = board;
    shape(svg, "line", { x1: left, x2: right, y1: axis, y2: axis, class: "axis" });
    /** @type {Ratio[]} */
    const quarters = [[1n, 2n], [1n, 4n], [3n, 4n]];
    /** @type {number[]} */
    const labelled = [];
    for (const share of [ZERO, ONE, ...(this.isHidden ? quarters : this.line.ties)]) {
      const x = this.x(share);
      if (labelled.some((taken) => Math.abs(taken - x) < 2.6 * em)) continue;
      labelled.push(x);
      const words = weightText(share, board.data.fractions);
      shape(svg, "text", { x, y: axis + 1.15 * em, class: "tick middle" }, words);
    }
    const name = fitted(board.setAt(0).label, Math.floor((right - left) / (LETTER * em)) - 10);
    const place = { x: (left + right) / 2, y: axis + 2.25 * em };
    shape(svg, "text", { ...place, class: "tick middle" }, `weight of ${name}`);
  }

  /** A dot that has no value yet lies on the axis. */
  drawDots() {
    const dots = drawDots(this.board, this.dots, ({ weights, value }) => ({
      x: this.x([weights[0], sum(weights)]),
      y: value ? this.y(value) : this.axis,
    }));
    for (const { x, weights, isOwn } of dots) {
      if (isOwn) this.charts.forEach((chart) => chart.drawDots(this.dots, x, weights));
    }
  }

  update() {
    const { board } = this;
    const x = this.x(board.weight(0));
    const y = board.isAnswered() ? this.y(board.value()) : this.top;
    set(this.guide, { x1: x, x2: x, y1: y });
    set(this.handle, { transform: `translate(${x} ${this.isHidden ? this.axis : y})` });
    const played = board.isAnswered() && board.scene.hasHandle && String(board.outcome.profile);
    for (const { band, profile } of this.bands) band.classList.toggle("played", profile === played);
    for (const chart of this.charts) chart.update(x);
    announce(board, this.handle, 0);
  }
}
