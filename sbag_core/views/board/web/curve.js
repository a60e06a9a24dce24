// Two sets: the handle runs along the leader's value. To the right, the first set gains weight.

class Curve {
  constructor(board, svg, width, height) {
    const { em, payoffs } = board;
    this.board = board;
    this.way = new Way(payoffs, payoffs.pure(1), payoffs.pure(0));
    const [left, right, top, bottom] = [2.3 * em, width - 1.1 * em, 2.2 * em, height - 2.6 * em];
    this.x = (share) => left + toFloat(share) * (right - left);
    this.y = (value) => bottom - (toFloat(value) / board.ceiling) * (bottom - top);
    this.drawPieces(svg, bottom);
    this.drawAxes(svg, left, right, bottom);
    const star = board.star();
    if (star) {
      const place = { x: this.x([star[0], sum(star)]), y: this.y(payoffs.value(star)) };
      shape(svg, "text", { ...place, class: "star" }, "★");
    }
    this.guide = shape(svg, "line", { y2: bottom, class: "guide" });
    this.handle = drawHandle(svg, em);
    makeHandle(board, svg, this.handle, `Weight of ${board.setAt(0).name}`, {
      atPoint: (x) => this.way.at(snapped(this.way, (x - left) / (right - left), right - left)),
      atKey: (event) => {
        const share = stepped(this.way, board.weight(0), event);
        return share && this.way.at(share);
      },
    });
  }

  drawPieces(svg, bottom) {
    const { em, payoffs, data } = this.board;
    let last = null;
    this.bands = this.way.pieces.map(({ from, to, reply }) => {
      const [x1, x2] = [this.x(from), this.x(to)];
      const [y1, y2] = [from, to].map((share) => this.y(payoffs.value(this.way.at(share), reply)));
      const band = shape(svg, "g", { class: "band" });
      shape(band, "title", {}, `Here the follower plays ${data.replies[reply].name}`);
      shape(band, "rect", { x: x1 + 0.5, y: 0, width: Math.max(x2 - x1 - 1, 0.5), height: bottom });
      const room = Math.floor((x2 - x1) / (0.42 * em));
      if (room >= 5) shape(band, "text", { x: (x1 + x2) / 2, y: 0.7 * em }, fitted(`◆${data.replies[reply].label}`, room));
      if (last !== null) shape(svg, "line", { x1, x2: x1, y1: last, y2: y1, class: "jump" });
      shape(svg, "line", { x1, x2, y1, y2, class: "value" });
      last = y2;
      return { band, reply };
    });
  }

  drawAxes(svg, left, right, bottom) {
    const { board } = this;
    const { em } = board;
    const labelled = [];
    const ends = this.way.pieces.flatMap(({ from, to, reply }) => [from, to].map((share) => board.payoffs.value(this.way.at(share), reply)));
    for (const value of [...board.marks().map((mark) => mark.value), this.way.highest(), [0n, 1n], ...ends]) {
      const y = this.y(value);
      const isMark = board.marks().some((mark) => compare(mark.value, value) === 0);
      if (isMark) shape(svg, "line", { x1: left, x2: right, y1: y, y2: y, class: "mark" });
      if (labelled.some((taken) => Math.abs(taken - y) < 0.8 * em)) continue;
      labelled.push(y);
      shape(svg, "text", { x: left - 4, y, class: "tick end" }, roughly(toFloat(value)));
    }
    shape(svg, "line", { x1: left, x2: right, y1: bottom, y2: bottom, class: "axis" });
    const taken = [];
    for (const share of [...shares(1), ...this.way.ties]) {
      const x = this.x(share);
      if (taken.some((other) => Math.abs(other - x) < 2 * em)) continue;
      taken.push(x);
      shape(svg, "text", { x, y: bottom + 0.9 * em, class: "tick middle" }, weightText(share, board.fractions));
    }
    const name = fitted(board.setAt(0).label, Math.floor((right - left) / (0.42 * em)) - 10);
    shape(svg, "text", { x: (left + right) / 2, y: bottom + 2 * em, class: "tick middle" }, `weight of ${name}`);
  }

  update({ reply, value }) {
    const [x, y] = [this.x(this.board.weight(0)), this.y(value)];
    set(this.guide, { x1: x, x2: x, y1: y });
    set(this.handle, { transform: `translate(${x} ${y})` });
    for (const piece of this.bands) piece.band.classList.toggle("played", piece.reply === reply);
    announce(this.board, this.handle, 0);
  }
}

// Short enough for an axis, and marked if that rounds it.
function roughly(value) {
  const text = value >= 1e4 ? value.toExponential(0).replace("+", "") : decimal(value, 3);
  return Math.abs(Number(text) - value) <= 1e-9 * value ? text : `≈${text}`;
}
