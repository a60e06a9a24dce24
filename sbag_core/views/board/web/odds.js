// The leader's odds: the sets with their weights and their handles.

/** @import { Board } from "./board.js" */
import { Curve } from "./curve.js";
import { button, html, set, shape, write } from "./dom.js";
import { announce, makeHandle, snapped, stepped } from "./handles.js";
import { MixLine } from "./mixes.js";
import { exactWeightText, isLongWeight, sum, toFloat, weightText } from "./numbers.js";
import { Triangle } from "./triangle.js";

export class OddsPanel {
  /** @type {Curve | Triangle | null} */
  picture = null;

  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   */
  constructor(board, panel) {
    this.board = board;
    const count = board.sets.length;
    html(panel, "h3", "", count === 1 ? "The leader buys" : "The leader's odds");
    const list = html(panel, "div", count > 3 ? "sets long" : "sets");
    this.rows = board.sets.map((_, place) => this.addRow(list, place));
    this.frame = count === 2 || count === 3 ? html(panel, "div", "frame") : null;
    // In free play its room is kept, so that nothing moves when a handle snaps to a tie.
    const note = html(
      panel,
      "p",
      board.scene.clicks === "mix" ? "note to-copy roomy" : "note to-copy",
    );
    this.copyLabel = html(note, "span");
    this.copyText = html(note, "code");
  }

  /**
   * @param {HTMLElement} list
   * @param {number} place
   */
  addRow(list, place) {
    const { board } = this;
    const { name, label } = board.setAt(place);
    const row = html(list, "div", "set");
    const weight = html(row, "b", "weight");
    weight.hidden = board.sets.length === 1;
    html(row, "span", "name", label).title = name;
    if (board.scene.clicks === "mix" && board.sets.length > 1) {
      const remove = button(row, "×", () => board.picker.removeSet(place));
      set(remove, { class: "remove", "aria-label": `Remove ${name}` });
    }
    return { weight, slider: board.sets.length > 3 ? new Slider(board, row, place) : null };
  }

  draw() {
    if (!this.frame?.clientWidth) return;
    const { clientWidth: width, clientHeight: height } = this.frame;
    // The picture keeps its room, however long the weights to copy become.
    this.frame.style.minHeight = `${height}px`;
    const svg = shape(this.frame, "svg", { width, height, class: "surface" });
    const Picture = this.board.sets.length === 2 ? Curve : Triangle;
    this.picture = new Picture(this.board, svg, width, height);
  }

  update() {
    const { board } = this;
    this.rows.forEach(({ weight, slider }, place) => {
      write(weight, weightText(board.weight(place), board.data.fractions));
      slider?.update();
    });
    // Beside a tie, a weight that is rounded can be worth far less than the value on show.
    const isRounded = board.sets.some((_, place) => isLongWeight(board.weight(place)));
    write(this.copyLabel, isRounded ? "To copy: " : "");
    write(this.copyText, isRounded ? this.typedMix() : "");
    this.picture?.update();
  }

  /** The mix in full, as it is typed on Check by hand. */
  typedMix() {
    const { board } = this;
    const bought = [...board.sets.keys()].filter((place) => board.weights[place] > 0n);
    return bought
      .map((place) => `${board.setAt(place).typed}: ${exactWeightText(board.weight(place), false)}`)
      .join(", ");
  }
}

/** Four sets or more: one handle a set. The others share what is left, in their old proportions. */
class Slider {
  /** @type {MixLine | null} */
  line = null;

  /**
   * @param {Board} board
   * @param {HTMLElement} row
   * @param {number} place
   */
  constructor(board, row, place) {
    this.board = board;
    this.place = place;
    const surface = html(row, "div", "track surface");
    const rail = html(surface, "div", "rail");
    this.fill = html(rail, "div", "fill");
    this.ticks = html(rail, "div");
    this.handle = html(rail, "div", "thumb");
    makeHandle(board, surface, this.handle, `Weight of ${board.setAt(place).name}`, {
      onGrab: () => this.findLine(),
      atPoint: (x) => {
        const share = (x - rail.offsetLeft) / rail.clientWidth;
        return snapped(this.line ?? this.findLine(), share, rail.clientWidth);
      },
      atKey: (event) => stepped(this.findLine(), board.weight(place), event),
    });
    this.handle.onblur = () => this.ticks.replaceChildren();
  }

  /** Finds the line along which this handle moves the mix, and marks the ties on it. */
  findLine() {
    const { payoffs, weights } = this.board;
    const others = weights.map((weight, place) => (place === this.place ? 0n : weight));
    const alike = weights.map((_, place) => BigInt(place !== this.place));
    this.line = new MixLine(payoffs, sum(others) ? others : alike, payoffs.pure(this.place));
    this.ticks.replaceChildren();
    for (const tie of this.line.ties) {
      html(this.ticks, "div", "notch").style.left = `${100 * toFloat(tie)}%`;
    }
    return this.line;
  }

  update() {
    const percent = `${100 * toFloat(this.board.weight(this.place))}%`;
    this.fill.style.width = percent;
    this.handle.style.left = percent;
    announce(this.board, this.handle, this.place);
  }
}
