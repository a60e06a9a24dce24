// Beneath the curve: what each reply earns one type of follower. The top line is its choice, and
// where two cross at the top, it switches.

/** @import { Curve } from "./curve.js" */
/** @import { Mix, Ratio } from "./types.js" */
import { set, shape } from "./dom.js";
import { diamond, fitted, LETTER } from "./graph.js";
import { MixLine, PayoffTable } from "./mixes.js";
import { clamped, compare, ONE, tickText, toFloat, ZERO } from "./numbers.js";

/** The lines that are on top somewhere are always drawn. The next best fill up to this number. */
const ENOUGH_LINES = 4;

export class FollowerLines {
  /** @type {SVGElement | null} The follower's mark, which rides on the line of its reply. */
  marker = null;

  /**
   * @param {Curve} curve
   * @param {number} type
   * @param {number} top
   * @param {number} bottom
   */
  constructor(curve, type, top, bottom) {
    const { board, svg, left, right } = curve;
    const { em } = board;
    this.curve = curve;
    this.type = type;
    this.top = top + 2.8 * em;
    this.bottom = bottom - 0.5 * em;
    // Without the slack, so that the pieces are those of the top line.
    this.payoffs = new PayoffTable(board.data, board.sets, null, [type]);
    this.line = new MixLine(this.payoffs, curve.line.start, curve.line.end);

    const played = [...new Set(this.line.pieces.map((piece) => piece.profile[0]))];
    const others = this.payoffs.repliesOf[0].filter((reply) => !played.includes(reply));
    /** @type {(reply: number) => Ratio} */
    const most = (reply) => this.ends(reply).sort(compare)[1];
    others.sort((a, b) => compare(most(b), most(a)));
    this.replies = [...played, ...others.slice(0, Math.max(ENOUGH_LINES - played.length, 0))];
    // The scale fits the lines that cross, or else the top line and the next.
    const fitting = this.replies.slice(0, Math.max(played.length, 2));
    const values = fitting.flatMap((reply) => this.ends(reply)).sort(compare);
    const ends = [values[0], values[values.length - 1]];
    this.low = toFloat(ends[0]);
    this.high = toFloat(ends[1]);

    const room = Math.floor((right - left) / (LETTER * em));
    const caption = fitted(`${board.followerName(type)}'s value`, room);
    shape(svg, "line", { x1: left, x2: right, y1: bottom, y2: bottom, class: "axis" });
    for (const value of this.low < this.high ? ends : ends.slice(1)) {
      const place = { x: left - 0.7 * em, y: this.y(value) };
      shape(svg, "text", { ...place, class: "tick end" }, tickText(value));
    }
    const group = shape(svg, "g", { class: "lines secret" });
    shape(svg, "text", { x: left + 4, y: top + 0.8 * em, class: "caption haloed" }, caption);
    if (board.hides("lines")) return;
    for (const reply of this.replies) this.drawLine(group, reply);
    this.drawTopLine(group);
    this.marker = shape(group, "polygon", { points: diamond(0.42 * em), class: "rider" });
  }

  /**
   * @param {number} reply
   * @param {Mix} weights
   */
  value(reply, weights) {
    return this.payoffs.value(weights, [reply], "follower");
  }

  /** @param {number} reply */
  ends(reply) {
    return [this.line.start, this.line.end].map((mix) => this.value(reply, mix));
  }

  /** @param {Ratio} value */
  y(value) {
    const share = (toFloat(value) - this.high) / (this.high - this.low || 1);
    return this.top - share * (this.bottom - this.top);
  }

  /**
   * Draws the part of a reply's line that is within the scale.
   * @param {SVGElement} parent
   * @param {number} reply
   */
  drawLine(parent, reply) {
    const { curve } = this;
    const [first, last] = this.ends(reply).map((value) => this.y(value));
    const edge = this.bottom + 0.5 * curve.board.em;
    if (Math.min(first, last) > edge) return;
    const leaves = clamped((edge - first) / (last - first));
    const shares = [first > edge ? leaves : 0, last > edge ? leaves : 1];
    const [x1, x2] = shares.map((share) => curve.x(ZERO) + share * (curve.x(ONE) - curve.x(ZERO)));
    const [y1, y2] = shares.map((share) => first + share * (last - first));
    const line = shape(parent, "line", { x1, x2, y1, y2, class: "reply-line" });
    shape(line, "title", {}, curve.board.data.replies[reply].name);
  }

  /** @param {SVGElement} parent */
  drawTopLine(parent) {
    const { curve } = this;
    const { em, data } = curve.board;
    for (const [place, { from, to, profile: [reply] }] of this.line.pieces.entries()) {
      const [x1, x2] = [curve.x(from), curve.x(to)];
      const [y1, y2] = [from, to].map((share) => this.y(this.value(reply, this.line.at(share))));
      shape(parent, "line", { x1, x2, y1, y2, class: "top-line" });
      if (place) {
        shape(parent, "line", { x1, x2: x1, y1, y2: curve.top, class: "switch" });
        shape(parent, "circle", { cx: x1, cy: y1, r: 0.25 * em, class: "crossing" });
      }
      const room = Math.floor((x2 - x1) / (LETTER * em));
      if (room < 4) continue;
      const words = fitted(data.replies[reply].label, room);
      // Clear of the line along the whole width of the words.
      const rise = (Math.abs(y2 - y1) * words.length) / (2 * room);
      const y = (y1 + y2) / 2 - rise - 0.85 * em;
      shape(parent, "text", { x: (x1 + x2) / 2, y, class: "inside" }, words);
    }
  }

  /**
   * While the lines are hidden, each commitment leaves a dot on every one of them.
   * @param {SVGElement} parent
   * @param {number} x
   * @param {Mix} weights
   */
  drawDots(parent, x, weights) {
    if (this.marker) return;
    const [played] = this.payoffs.play(weights).profile;
    const { em, data } = this.curve.board;
    for (const reply of new Set([...this.replies.filter((other) => other !== played), played])) {
      const y = this.y(this.value(reply, weights));
      if (y > this.bottom + 0.5 * em) continue;
      const points = diamond((reply === played ? 0.36 : 0.26) * em, x, y);
      const kind = reply === played ? "reply-spot chosen" : "reply-spot";
      const spot = shape(parent, "polygon", { points, class: kind });
      shape(spot, "title", {}, data.replies[reply].name);
    }
  }

  /** @param {number} x */
  update(x) {
    if (!this.marker) return;
    const { weights, outcome } = this.curve.board;
    const y = Math.min(this.y(this.value(outcome.profile[this.type], weights)), this.bottom);
    set(this.marker, { transform: `translate(${x} ${y})` });
  }
}
