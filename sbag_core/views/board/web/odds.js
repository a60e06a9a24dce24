// The leader's odds: the sets with their weights and their handles.

/** @import { Board } from "./board.js" */
import { chartsOfLines, Curve } from "./curve.js";
import { button, html, prefersReducedMotion, set, shape, write } from "./dom.js";
import { MixLine } from "./mixes.js";
import { compare, isLongWeight, ONE, sum, weightText } from "./numbers.js";
import { Slider } from "./slider.js";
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
    const verb = board.data.market ? "buys" : "plays";
    html(panel, "h3", "", board.scene.hasHandle ? `The leader ${verb}` : "The leader's odds");
    /** Whether a weight is a bare number, which leaves room for a long name. */
    this.isBrief = count > 3 || (count > 1 && board.scene.clicks === "mix");
    const list = html(panel, "div", "sets");
    this.rows = board.sets.map((_, place) => this.addRow(list, place));
    if (board.scene.clicks === "mix" && !(board.data.market && board.shows("market"))) {
      board.picker.showIn(html(panel, "div", "maker"));
    }
    this.frame = count === 2 || count === 3 ? html(panel, "div", "frame") : null;
    list.hidden = Boolean(this.frame) && !board.scene.hasHandle;
    this.frame?.style.setProperty("--charts", String(chartsOfLines(board)));
    this.copyNote = new CopyNote(board, panel);
  }

  /**
   * @param {HTMLElement} list
   * @param {number} place
   */
  addRow(list, place) {
    const { board } = this;
    const { name, label } = board.setAt(place);
    const row = html(list, "div", this.isBrief ? "set brief" : "set");
    html(row, "span", "name", label).title = name;
    const weight = html(row, "b", "weight");
    if (board.scene.clicks === "mix" && board.sets.length > 1) {
      const remove = button(row, "✕", () => board.picker.removeSet(place));
      set(remove, { class: "remove", "aria-label": `Remove ${name}`, title: "Remove" });
    }
    if (board.sets.length <= 3) return { weight, slider: null };
    return { weight, slider: new Slider(board, row, place, "Weight", () => this.pathOf(place)) };
  }

  /**
   * With four sets or more, one handle moves a set's weight. The others share what is left, in
   * their old proportions.
   * @param {number} place
   */
  pathOf(place) {
    const { payoffs, weights } = this.board;
    const others = weights.map((weight, other) => (other === place ? 0n : weight));
    const alike = weights.map((_, other) => BigInt(other !== place));
    return new MixLine(payoffs, sum(others) ? others : alike, payoffs.pure(place));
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

  /** Lets what was hidden appear slowly, through the dots. */
  fadeIn() {
    if (prefersReducedMotion()) return;
    for (const part of this.frame?.querySelectorAll(".secret") ?? []) {
      part.animate({ opacity: [0, 1] }, 1200);
    }
  }

  update() {
    const { board } = this;
    this.rows.forEach(({ weight, slider }, place) => {
      const share = board.weight(place);
      const number = weightText(share, board.data.fractions);
      let words = `${number} of the time`;
      if (!share[0]) words = "never";
      if (compare(share, ONE) === 0) words = "always";
      write(weight, this.isBrief ? number : words);
      slider?.update();
    });
    this.copyNote.update();
    this.picture?.update();
  }
}

/** Beside a tie, a rounded weight can be worth far less than the value on show. This is exact. */
export class CopyNote {
  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   */
  constructor(board, panel) {
    this.board = board;
    const note = html(panel, "p", "note to-copy");
    // In free play its room is kept, so that nothing moves when a handle snaps to a tie.
    note.classList.toggle("roomy", board.scene.clicks === "mix");
    this.label = html(note, "span");
    this.text = html(note, "code");
  }

  update() {
    const { board } = this;
    const used = board.places().filter((place) => board.weights[place] > 0n);
    const isRounded = used.some((place) => isLongWeight(board.weight(place), board.data.fractions));
    write(this.label, isRounded ? "To copy: " : "");
    write(this.text, isRounded ? board.typedMix() : "");
  }
}
