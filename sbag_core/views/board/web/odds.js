// The leader's odds: the sets with their weights and their handles.

class Odds {
  constructor(board, panel) {
    this.board = board;
    const count = board.sets.length;
    html(panel, "h3", "", count === 1 ? "The leader buys" : "The leader's odds");
    const list = html(panel, "div", count > 3 ? "sets long" : "sets");
    this.rows = board.sets.map((_, place) => this.row(list, place));
    if (count === 2 || count === 3) this.stage = html(panel, "div", "stage");
  }

  row(list, place) {
    const { board } = this;
    const row = html(list, "div", "set");
    const weight = html(row, "b", "weight");
    if (board.sets.length === 1) weight.hidden = true;
    html(row, "span", "name", board.setAt(place).label).title = board.setAt(place).name;
    if (board.scene.clicks === "mix" && board.sets.length > 1) {
      const remove = html(row, "button", "remove", "×");
      remove.setAttribute("aria-label", `Remove ${board.setAt(place).name}`);
      remove.onclick = () => board.picker.removeSet(place);
    }
    return { weight, slider: board.sets.length > 3 ? new Slider(board, row, place) : null };
  }

  // Needs the panel's size, so it comes after all panels are in place.
  draw() {
    if (!this.stage) return;
    const { clientWidth: width, clientHeight: height } = this.stage;
    const svg = shape(this.stage, "svg", { width, height, class: "surface" });
    this.picture = new (this.board.sets.length === 2 ? Curve : Triangle)(this.board, svg, width, height);
  }

  update(outcome) {
    this.rows.forEach(({ weight, slider }, place) => {
      write(weight, weightText(this.board.weight(place), this.board.fractions));
      slider?.update();
    });
    this.picture?.update(outcome);
  }
}

// Four sets or more: one handle a set. The others share what is left, in their old proportions.
class Slider {
  constructor(board, row, place) {
    Object.assign(this, { board, place });
    const surface = html(row, "div", "track surface");
    const rail = html(surface, "div", "rail");
    this.fill = html(rail, "div", "fill");
    this.ticks = html(rail, "div");
    this.handle = html(rail, "div", "thumb");
    makeHandle(board, surface, this.handle, `Weight of ${board.setAt(place).name}`, {
      onGrab: () => this.findWay(),
      atPoint: (x) => this.way.at(snapped(this.way, (x - rail.offsetLeft) / rail.clientWidth, rail.clientWidth)),
      atKey: (event) => {
        this.findWay();
        const share = stepped(this.way, board.weight(place), event);
        return share && this.way.at(share);
      },
    });
    this.handle.onblur = () => this.ticks.replaceChildren();
  }

  findWay() {
    const { payoffs, weights } = this.board;
    const others = weights.map((weight, place) => (place === this.place ? 0n : weight));
    const alike = weights.map((_, place) => BigInt(place !== this.place));
    this.way = new Way(payoffs, sum(others) ? others : alike, payoffs.pure(this.place));
    this.ticks.replaceChildren();
    for (const tie of this.way.ties) html(this.ticks, "div", "notch").style.left = `${100 * toFloat(tie)}%`;
  }

  update() {
    this.fill.style.width = this.handle.style.left = `${100 * toFloat(this.board.weight(this.place))}%`;
    announce(this.board, this.handle, this.place);
  }
}
