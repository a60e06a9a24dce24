// Three sets: a point of the triangle is a mix, and each corner is one set alone.
// It is shaded by the leader's value, and cut where the follower changes its reply.

let gradientCount = 0;
const SIMPLE_MIXES = [2n, 3n, 4n].flatMap((total) =>
  shares(Number(total)).flatMap(([a]) => shares(Number(total - a) || 1).map(([b]) => [a, b, total - a - b])),
).filter((mix) => mix.every((weight) => weight >= 0n));
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

class Triangle {
  constructor(board, svg, width, height) {
    const { em, payoffs } = board;
    this.board = board;
    const [top, bottom] = [1.9 * em, height - 2 * em];
    const half = Math.min(width / 2 - 1.1 * em, (bottom - top) * 0.85);
    // The first set is on the right, as on the curve.
    this.ends = [{ x: width / 2 + half, y: bottom }, { x: width / 2 - half, y: bottom }, { x: width / 2, y: top }];
    this.regions = regions(payoffs);
    this.drawRegions(svg);
    const room = Math.floor(width / (0.86 * em));
    const label = (place, x, y, kind) => shape(svg, "text", { x, y, class: `tick ${kind}` }, fitted(board.setAt(place).label, room));
    label(0, width, bottom + 1.3 * em, "end");
    label(1, 0, bottom + 1.3 * em, "");
    label(2, width / 2, top - 1.2 * em, "middle");
    shape(svg, "text", { x: 0, y: top + 0.2 * em, class: "tick" }, "Bluer is better");
    shape(svg, "text", { x: 0, y: top + 1.2 * em, class: "tick" }, "for the leader");

    const star = board.star();
    if (star) shape(svg, "text", { ...this.point(star), class: "star" }, "★");
    const corners = [...(star ? [star] : []), ...this.regions.flatMap((region) => region.corners)];
    this.corners = [...new Map(corners.map((mix) => [String(inLowestTerms(mix)), mix])).values()];
    this.handle = drawHandle(svg, em);
    makeHandle(board, svg, this.handle, `Weight of ${board.setAt(0).name}; up and down for ${board.setAt(2).name}`, {
      atPoint: (x, y) => this.snapped({ x, y }),
      atKey: (event) => this.stepped(event),
    });
  }

  point(mix) {
    const along = (axis) => mix.reduce((total, weight, k) => total + toFloat([weight, sum(mix)]) * this.ends[k][axis], 0);
    return { x: along("x"), y: along("y") };
  }

  drawRegions(svg) {
    const { em, payoffs, data } = this.board;
    const values = this.regions.flatMap(({ reply, corners }) => corners.map((mix) => toFloat(payoffs.value(mix, reply))));
    const [low, high] = [Math.min(...values), Math.max(...values)];
    for (const region of this.regions) {
      const points = region.corners.map((mix) => this.point(mix));
      const outline = points.map(({ x, y }) => `${x},${y}`).join(" ");
      const fill = this.shading(svg, region.reply, low, high);
      const area = shape(svg, "polygon", { points: outline, class: "region", ...fill });
      shape(area, "title", {}, `Here the follower plays ${data.replies[region.reply].name}`);
      Object.assign(region, { points, outline });
    }
    this.outline = shape(svg, "polygon", { class: "played" });
    for (const { points, reply } of this.regions) {
      const y = points.reduce((total, point) => total + point.y, 0) / points.length;
      const spans = [y - 0.4 * em, y + 0.4 * em].map((level) => spanAt(points, level));
      const [from, to] = [Math.max(spans[0][0], spans[1][0]), Math.min(spans[0][1], spans[1][1])];
      const label = `◆${data.replies[reply].label}`;
      if (to - from > label.length * 0.38 * em) shape(svg, "text", { x: (from + to) / 2, y, class: "inside" }, label);
    }
  }

  // Against one reply the value is linear, so one straight gradient shows it exactly.
  shading(svg, reply, low, high) {
    const { payoffs } = this.board;
    const [right, left, top] = [0, 1, 2].map((place) => toFloat(payoffs.value(payoffs.pure(place), reply)));
    const [end0, end1, end2] = this.ends;
    const slope = { x: (right - left) / (end0.x - end1.x), y: (top - (left + right) / 2) / (end2.y - end0.y) };
    const steepness = slope.x ** 2 + slope.y ** 2;
    const [PALE, DEEP] = [0.04, 0.8];
    if (high === low || Math.sqrt(steepness) < (high - low) * 1e-6) {
      return { fill: "var(--leader)", "fill-opacity": PALE + (DEEP - PALE) * ((left - low) / (high - low) || 0) };
    }
    const where = (value, axis) => end1[axis] + ((value - left) * slope[axis]) / steepness;
    const id = `sbag-shade-${++gradientCount}`;
    const line = { x1: where(low, "x"), y1: where(low, "y"), x2: where(high, "x"), y2: where(high, "y") };
    const gradient = shape(svg, "linearGradient", { id, gradientUnits: "userSpaceOnUse", ...line });
    [PALE, DEEP].forEach((opacity, offset) => shape(gradient, "stop", { offset, "stop-opacity": opacity }));
    return { fill: `url(#${id})` };
  }

  // To a corner of a region, else a simple mix, else a border, else the nearest hundredths.
  snapped(pointer) {
    const distance = (mix) => apart(this.point(mix), pointer);
    const borders = this.regions.flatMap(({ corners, points }) =>
      corners.map((start, place) => {
        const next = (place + 1) % corners.length;
        const [a, b] = [points[place], points[next]];
        const share = ((pointer.x - a.x) * (b.x - a.x) + (pointer.y - a.y) * (b.y - a.y)) / (apart(a, b) ** 2 || 1);
        return between(start, corners[next], [BigInt(Math.round(20 * clamped(share))), 20n]);
      }),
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

  // Left and right trade the two lower sets, up and down move the top one, and Page Up and Page
  // Down visit the corners of the regions.
  stepped(event) {
    const { payoffs, weights } = this.board;
    const [first, second, upper] = weights;
    const lower = first + second;
    if (event.key === "Home") return payoffs.pure(1);
    if (event.key === "End") return payoffs.pure(0);
    if (event.key.startsWith("Page")) {
      const here = this.corners.findIndex((mix) => apart(this.point(mix), this.point(weights)) < 0.01);
      return this.corners.at((here + (event.key === "PageUp" ? 1 : -1)) % this.corners.length);
    }
    const isUpright = event.key === "ArrowUp" || event.key === "ArrowDown";
    let [way, share] = [null, null];
    if (isUpright) {
      way = new Way(payoffs, lower ? [first, second, 0n] : [1n, 1n, 0n], payoffs.pure(2));
      share = [upper, lower + upper];
    } else if (lower) {
      way = new Way(payoffs, [0n, lower, upper], [lower, 0n, upper]);
      share = [first, lower];
    } else {
      // At the top corner there is no left or right, so go down that side.
      const side = { ArrowRight: 0, ArrowLeft: 1 }[event.key];
      return side === undefined ? null : between(weights, payoffs.pure(side), [1n, 20n]);
    }
    const next = stepped(way, share, event);
    return next && way.at(next);
  }

  update({ reply }) {
    const { x, y } = this.point(this.board.weights);
    set(this.handle, { transform: `translate(${x} ${y})` });
    if (reply !== this.reply) {
      this.reply = reply;
      set(this.outline, { points: this.regions.find((region) => region.reply === reply)?.outline ?? "" });
    }
    announce(this.board, this.handle, 0);
  }
}

// From where to where a level line lies inside a convex shape.
function spanAt(points, y) {
  const xs = points.flatMap((a, place) => {
    const b = points[(place + 1) % points.length];
    return (a.y - y) * (b.y - y) < 0 ? [a.x + ((y - a.y) / (b.y - a.y)) * (b.x - a.x)] : [];
  });
  return [Math.min(...xs), Math.max(...xs)];
}
