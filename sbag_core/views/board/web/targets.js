// A security game: for each target a handle for its coverage, and a bar for what an attack there is
// worth. The board holds the coverage as a mix; security.py says how.

/** @import { Board } from "./board.js" */
/** @import { Mix, Ratio } from "./types.js" */
import { html, makeButton, write } from "./dom.js";
import { MixLine, PayoffTable } from "./mixes.js";
import { compare, sum, toFloat, weightText } from "./numbers.js";
import { CopyNote } from "./odds.js";
import { Slider } from "./slider.js";

/** The share of its room that the shortest possible bar takes, so that it can still be seen. */
const STUB = 0.04;

export class TargetsPanel {
  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   */
  constructor(board, panel) {
    const { types, isSealed } = board.data;
    this.board = board;
    const shown = isSealed ? [] : [...types.keys()];
    const grid = html(panel, "div");
    const head = html(grid, "div", "target-row head");
    html(head, "h3", "", "How often it is guarded");
    for (const type of shown) {
      const whose = types.length > 1 ? board.typeText(type) : "the follower";
      const more = board.scene.noise ? ", and its chance" : "";
      html(head, "h3", "", `An attack's worth to ${whose}${more}`);
    }
    const tables = shown.map((type) => new PayoffTable(board.data, board.sets, null, [type]));
    this.rows = board.places().map((place) => {
      const { name, label } = board.setAt(place);
      const row = html(grid, "div", "target-row");
      const control = html(row, "div", "set");
      html(control, "span", "name", label).title = name;
      const weight = html(control, "b", "weight");
      const path = () => new Guarding(board, place);
      const slider = new Slider(board, control, place, "Coverage", path);
      const bars = shown.map((type) => this.addBar(row, place, tables[type]));
      return { weight, slider, bars };
    });
    this.usage = html(panel, "p", "note");
    this.copyNote = new CopyNote(board, panel);
  }

  /**
   * @param {HTMLElement} row
   * @param {number} place
   * @param {PayoffTable} payoffs Of one type.
   */
  addBar(row, place, payoffs) {
    const { board } = this;
    const reply = payoffs.repliesOf[0][place];
    const [low, high] = payoffs.range("follower").map(toFloat);
    const element = html(row, "div", "attack");
    html(element, "i", "marker");
    const room = html(element, "div", "room");
    /** @type {(value: Ratio) => string} */
    const length = (value) =>
      `${100 * (STUB + ((1 - STUB) * (toFloat(value) - low)) / (high - low || 1))}%`;
    const unguarded = payoffs.value(payoffs.pure(board.sets.length - 1), [reply], "follower");
    html(room, "div", "unguarded").style.width = length(unguarded);
    const [bar, level] = [html(room, "div", "bar"), html(room, "div", "level")];
    if (board.scene.clicks === "reply") {
      makeButton(element, `Attack ${board.setAt(place).name}`, () => board.force(reply));
    }
    return { element, reply, length, bar, level, value: html(element, "b") };
  }

  update() {
    const { board } = this;
    const { follower, behind, possible, scale } = board.outcome;
    const played = board.repliesOnShow();
    const isBlank = !board.isAnswered() && board.hides("lines");
    this.rows.forEach(({ weight, slider, bars }, place) => {
      write(weight, weightText(board.weight(place), board.data.fractions));
      slider.update();
      for (const { element, reply, length, bar, level, value } of bars) {
        element.classList.toggle("blank", isBlank);
        element.classList.toggle("played", played.includes(reply));
        element.classList.toggle("possible", played.length > 0 && possible.includes(reply));
        if (isBlank) continue;
        bar.style.width = length([follower[reply], scale]);
        level.style.left = length([follower[reply] + behind[reply], scale]);
        const chance = board.noisyAnswer() ? `, ${board.chanceText(reply)}` : "";
        write(value, board.say([follower[reply], scale]) + chance);
      }
    });
    const [idle, total] = board.weight(board.sets.length - 1);
    const used = board.say([board.payoffs.guards * total - idle, total]);
    const key = board.data.isSealed ? "" : " An outline is the bar without a guard.";
    write(this.usage, `Guards in use: ${used} of ${board.data.guards}.${key}`);
    this.copyNote.update();
  }
}

/**
 * The path of one target's handle. It takes the idle guards first. From the `knee` on there are
 * none left, and the other targets give way in proportion.
 */
class Guarding {
  /**
   * @param {Board} board
   * @param {number} place
   */
  constructor({ payoffs, weights }, place) {
    const { guards } = payoffs;
    const [full, idle] = [sum(weights), weights.length - 1];
    const free = guards * (weights[place] + weights[idle]);
    const taken = free < full ? free : full;
    /** @type {(own: bigint, spare: bigint, factor: bigint) => Mix} */
    const mix = (own, spare, factor) =>
      Object.assign(weights.map((weight) => factor * weight), { [place]: own, [idle]: spare });
    const atKnee = mix(taken, free - taken, guards);
    const atFull = taken < full
      ? mix(full - weights[place] - weights[idle], 0n, guards - 1n)
      : atKnee;
    this.payoffs = payoffs;
    /** @type {Ratio} */
    this.knee = [taken, full];
    this.before = new MixLine(payoffs, mix(0n, free, guards), atKnee);
    this.after = new MixLine(payoffs, atKnee, atFull);
    /** @type {(line: MixLine) => Ratio[]} */
    const tiesOf = (line) =>
      line.ties.map((share) => line.at(share)).map((tie) => [guards * tie[place], sum(tie)]);
    this.ties = [...tiesOf(this.before), this.knee, ...tiesOf(this.after)];
  }

  /** @param {Ratio} coverage */
  at([top, bottom]) {
    const [taken, full] = this.knee;
    if (compare([top, bottom], this.knee) < 0) return this.before.at([top * full, bottom * taken]);
    if (taken === full) return this.before.end;
    return this.after.at([top * full - taken * bottom, bottom * (full - taken)]);
  }
}
