// Three sets: a point of the triangle is a mix, and each corner is one set alone.
// It is shaded by the leader's value, and cut where the follower changes its reply.

/** @import { Board } from "./board.js" */
/** @import { Attributes } from "./dom.js" */
/** @import { Mix, Profile } from "./types.js" */
import { set, shape } from "./dom.js";
import { fitted, LETTER } from "./graph.js";
import {
  announce,
  closest,
  drawDots,
  drawHandle,
  drawStar,
  FRACTION_PIXELS,
  makeHandle,
  stepped,
  TIE_PIXELS,
} from "./handles.js";
import { between, MixLine, regions, rounded } from "./mixes.js";
import { clamped, inLowestTerms, sum, tickText, toFloat } from "./numbers.js";

/** @typedef {{x: number, y: number}} Point */

const [PALE, DEEP] = [0.04, 0.8];
const MOST_LABELLED_DOTS = 15;
const SIMPLE_MIXES = [2n, 3n, 4n].flatMap(mixesOf);
let gradientCount = 0;

export class Triangle {
  /** The profile whose region is outlined, as text. */
  outlined = "";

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
    const [top, bottom, middle] = [1.9 * em, height - 2 * em, width / 2];
    const half = Math.min(middle - 1.1 * em, (bottom - top) * 0.85);
    // The first set is on the right, as on the curve.
    this.ends = [{ x: middle + half, y: bottom }, { x: middle - half, y: bottom }, {
      x: middle,
      y: top,
    }];
    this.regions = regions(payoffs).map(({ profile, corners }) => {
      const points = corners.map((mix) => this.point(mix));
      return { profile, corners, points, outline: outlineOf(points) };
    });
    shape(svg, "polygon", { points: outlineOf(this.ends), class: "blank" });
    this.secret = shape(svg, "g", { class: "secret" });
    if (!board.hides("curve")) this.drawRegions();
    this.outline = shape(this.secret, "polygon", { class: "played" });
    if (!board.hides("curve")) this.nameRegions();

    const room = Math.floor(width / (2 * LETTER * em));
    const labels = [0, 1, 2].map((place) => fitted(board.setAt(place).label, room));
    shape(svg, "text", { x: width, y: bottom + 1.3 * em, class: "tick end" }, labels[0]);
    shape(svg, "text", { x: 0, y: bottom + 1.3 * em, class: "tick" }, labels[1]);
    shape(svg, "text", { x: middle, y: top - 1.2 * em, class: "tick middle" }, labels[2]);
    shape(svg, "text", { x: 0, y: top + 0.2 * em, class: "tick" }, "Bluer is");
    shape(svg, "text", { x: 0, y: top + 1.3 * em, class: "tick" }, "better");

    const star = board.star();
    if (star) drawStar(board, svg, this.point(star));
    this.dots = shape(svg, "g", {});
    this.drawDots();
    const corners = [...(star ? [star] : []), ...this.regions.flatMap((region) => region.corners)];
    this.corners = [...new Map(corners.map((mix) => [String(inLowestTerms(mix)), mix])).values()];
    this.handle = drawHandle(svg, em);
    const name = `Weight of ${board.setAt(0).name}; up and down for ${board.setAt(2).name}`;
    makeHandle(board, svg, this.handle, name, {
      atPoint: (x, y) => this.snapped({ x, y }),
      atKey: (event) => this.stepped(event),
    });
  }

  /**
   * @param {Mix} mix
   * @returns {Point}
   */
  point(mix) {
    const point = { x: 0, y: 0 };
    for (const [place, end] of this.ends.entries()) {
      const weight = toFloat([mix[place], sum(mix)]);
      point.x += weight * end.x;
      point.y += weight * end.y;
    }
    return point;
  }

  drawRegions() {
    const { board } = this;
    const values = this.regions.flatMap(({ profile, corners }) =>
      corners.map((mix) => toFloat(board.payoffs.value(mix, profile)))
    );
    const [low, high] = [Math.min(...values), Math.max(...values)];
    for (const { profile, outline } of this.regions) {
      const fill = this.shading(profile, low, high);
      const area = shape(this.secret, "polygon", { points: outline, class: "region", ...fill });
      shape(area, "title", {}, `${board.playText(profile)} here`);
    }
  }

  /** A dot is bluer the more it is worth. While they are few, each has its value beside it. */
  drawDots() {
    const { board } = this;
    const dots = drawDots(board, this.dots, (dot) => this.point(dot.weights));
    const values = dots.flatMap(({ value }) => (value ? [toFloat(value)] : []));
    const [low, high] = [Math.min(...values), Math.max(...values)];
    /** @type {Point[]} */
    const labelled = [];
    for (const dot of dots) {
      const depth = dot.value && high > low ? (toFloat(dot.value) - low) / (high - low) : 0;
      dot.circle.style.fill = `color-mix(in srgb, var(--leader) ${60 * depth}%, var(--paper))`;
    }
    if (!board.hides("curve") || dots.length > MOST_LABELLED_DOTS) return;
    for (const { weights, value } of dots.reverse()) {
      const { x, y } = this.point(weights);
      if (!value || labelled.some((other) => apart(other, { x, y }) < 2.5 * board.em)) continue;
      labelled.push({ x, y });
      // Above the dot, except at the top corner, whose name is there.
      const side = y < this.ends[2].y + board.em ? 1 : -1;
      shape(
        this.dots,
        "text",
        { x, y: y + side * 1.15 * board.em, class: "inside" },
        tickText(value),
      );
    }
  }

  /** Writes its reply into each region that has room for it. */
  nameRegions() {
    const { em } = this.board;
    for (const { points, profile } of this.regions) {
      const y = points.reduce((total, point) => total + point.y, 0) / points.length;
      const [above, below] = [y - 0.4 * em, y + 0.4 * em].map((level) =>
        crossingsAt(points, level)
      );
      if (!above.length || !below.length) continue;
      const from = Math.max(Math.min(...above), Math.min(...below));
      const to = Math.min(Math.max(...above), Math.max(...below));
      const label = this.board.profileLabel(profile);
      if (to - from > label.length * LETTER * em) {
        shape(this.secret, "text", { x: (from + to) / 2, y, class: "inside" }, label);
      }
    }
  }

  /**
   * A region's fill. Against one reply the value is linear, so a straight gradient shows it exactly.
   * @param {Profile} profile
   * @param {number} low The value that is palest.
   * @param {number} high
   * @returns {Attributes}
   */
  shading(profile, low, high) {
    const { payoffs } = this.board;
    const [right, left, top] = [0, 1, 2].map((k) =>
      toFloat(payoffs.value(payoffs.pure(k), profile))
    );
    const [end0, end1, end2] = this.ends;
    const slopeX = (right - left) / (end0.x - end1.x);
    const slopeY = (top - (left + right) / 2) / (end2.y - end0.y);
    const steepness = slopeX ** 2 + slopeY ** 2;
    if (high === low || Math.sqrt(steepness) < (high - low) * 1e-6) {
      const depth = high === low ? 0 : (left - low) / (high - low);
      return { fill: "var(--leader)", "fill-opacity": PALE + (DEEP - PALE) * depth };
    }
    const [from, to] = [low, high].map((value) => ({
      x: end1.x + ((value - left) * slopeX) / steepness,
      y: end1.y + ((value - left) * slopeY) / steepness,
    }));
    const id = `sbag-shade-${++gradientCount}`;
    const gradient = shape(this.svg, "linearGradient", { id, gradientUnits: "userSpaceOnUse" });
    set(gradient, { x1: from.x, y1: from.y, x2: to.x, y2: to.y });
    shape(gradient, "stop", { offset: 0, "stop-opacity": PALE });
    shape(gradient, "stop", { offset: 1, "stop-opacity": DEEP });
    return { fill: `url(#${id})` };
  }

  /**
   * A corner of a region, else a simple mix, else a border, else the nearest hundredths.
   * @param {Point} pointer
   */
  snapped(pointer) {
    /** @type {(mix: Mix) => number} */
    const distance = (mix) => apart(this.point(mix), pointer);
    const borders = this.regions.flatMap(({ corners, points }) =>
      corners.map((start, place) => {
        const next = (place + 1) % corners.length;
        const [a, b] = [points[place], points[next]];
        const along = (pointer.x - a.x) * (b.x - a.x) + (pointer.y - a.y) * (b.y - a.y);
        const share = clamped(along / (apart(a, b) ** 2 || 1));
        return between(start, corners[next], [BigInt(Math.round(20 * share)), 20n]);
      })
    );
    const [right, left, top] = this.ends;
    const upper = (right.y - pointer.y) / (right.y - top.y);
    const first = (pointer.x - left.x) / (right.x - left.x) - upper / 2;
    const free = [first, 1 - first - upper, upper];
    const isInside = free.every((share) => share >= 0);
    return (
      closest(this.corners, distance, TIE_PIXELS) ??
        closest(SIMPLE_MIXES, distance, FRACTION_PIXELS + 1) ??
        closest(borders, distance, isInside ? FRACTION_PIXELS + 1 : Infinity) ??
        rounded(free.map((share) => BigInt(Math.round(1e4 * share))), 100n)
    );
  }

  /**
   * Left and right trade the two lower sets, up and down move the top one, and Page Up and Page
   * Down visit the corners of the regions.
   * @param {KeyboardEvent} event
   */
  stepped(event) {
    const { payoffs, weights } = this.board;
    const { key } = event;
    const [first, second, upper] = weights;
    const lower = first + second;
    if (key === "Home") return payoffs.pure(1);
    if (key === "End") return payoffs.pure(0);
    if (key.startsWith("Page")) {
      const now = this.point(weights);
      const here = this.corners.findIndex((mix) => apart(this.point(mix), now) < 0.01);
      return this.corners.at((here + (key === "PageUp" ? 1 : -1)) % this.corners.length) ?? null;
    }
    if (key === "ArrowUp" || key === "ArrowDown") {
      const base = lower ? [first, second, 0n] : [1n, 1n, 0n];
      return stepped(new MixLine(payoffs, base, payoffs.pure(2)), [upper, lower + upper], event);
    }
    if (lower) {
      const level = new MixLine(payoffs, [0n, lower, upper], [lower, 0n, upper]);
      return stepped(level, [first, lower], event);
    }
    // At the top corner there is no left or right, so go down that side.
    const side = ["ArrowRight", "ArrowLeft"].indexOf(key);
    return side < 0 ? null : between(weights, payoffs.pure(side), [1n, 20n]);
  }

  update() {
    const { board } = this;
    const { x, y } = this.point(board.weights);
    set(this.handle, { transform: `translate(${x} ${y})` });
    const isOutlined = !board.hides("curve") && board.isAnswered() && board.scene.hasHandle;
    const played = isOutlined ? String(board.outcome.profile) : "";
    if (played !== this.outlined) {
      this.outlined = played;
      const region = this.regions.find(({ profile }) => String(profile) === played);
      set(this.outline, { points: region?.outline ?? "" });
    }
    announce(this.board, this.handle, 0);
  }
}

/** @type {(points: Point[]) => string} */
const outlineOf = (points) => points.map(({ x, y }) => `${x},${y}`).join(" ");

/** @type {(a: Point, b: Point) => number} */
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/**
 * Every mix of three whole weights with this total.
 * @param {bigint} total
 */
function mixesOf(total) {
  const mixes = [];
  for (let a = 0n; a <= total; a++) {
    for (let b = 0n; a + b <= total; b++) mixes.push([a, b, total - a - b]);
  }
  return mixes;
}

/**
 * Each x at which a level line crosses the outline of a shape.
 * @param {Point[]} points
 * @param {number} y
 */
function crossingsAt(points, y) {
  return points.flatMap((a, place) => {
    const b = points[(place + 1) % points.length];
    return (a.y - y) * (b.y - y) < 0 ? [a.x + ((y - a.y) / (b.y - a.y)) * (b.x - a.x)] : [];
  });
}
