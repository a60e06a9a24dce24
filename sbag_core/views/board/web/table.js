// The payoff table, whose numbers the learner may be allowed to change.

/** @import { Board } from "./board.js" */
/** @import { ReplyData, Side } from "./types.js" */
import { html, set, write } from "./dom.js";
import { largest, toFloat } from "./numbers.js";

/** @type {Side[]} */
const SIDES = ["leader", "follower"];
const ALLOWED = "a number from 0 to 99, with two decimals at most";

export class TablePanel {
  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   */
  constructor(board, panel) {
    this.board = board;
    this.isEditable = board.scene.clicks === "payoffs";
    html(panel, "h3", "", "The table");
    const table = html(html(panel, "div", "scroller"), "table");
    const head = html(table, "tr");
    html(head, "td", "note", "Leader ↓ Follower →");
    this.heads = board.data.replies.map(({ label }) => html(head, "th", "", label));
    this.cells = board.sets.map((held, place) => {
      const row = html(table, "tr");
      html(row, "th", "", board.setAt(place).label);
      return board.data.replies.map((reply) => this.addCell(row, reply, held));
    });
    html(panel, "p", "note", "In each cell: the leader's value, then the follower's.");
    this.remark = html(panel, "p", "note remark");
    this.remark.hidden = !this.isEditable;
  }

  /**
   * @param {HTMLElement} row
   * @param {ReplyData} reply
   * @param {number} held The set's place in the board's list.
   */
  addCell(row, reply, held) {
    const { board } = this;
    const cell = html(row, "td");
    for (const side of SIDES) {
      if (this.isEditable) this.addBox(cell, reply, held, side);
      else html(cell, "b", side, board.say([BigInt(reply[side][held]), board.payoffs.unit]));
    }
    return cell;
  }

  /**
   * A box that changes one payoff. The curve follows each keystroke, but only a finished number
   * counts as a move.
   * @param {HTMLElement} cell
   * @param {ReplyData} reply
   * @param {number} held
   * @param {Side} side
   */
  addBox(cell, reply, held, side) {
    const { board } = this;
    const { unit } = board.payoffs;
    const value = toFloat([BigInt(reply[side][held]), unit]);
    const box = set(html(cell, "input", side), {
      type: "number",
      min: 0,
      max: 99,
      step: "any",
      value,
    });
    const name = `The ${side}'s value for ${board.data.sets[held].name} against ${reply.name}`;
    set(box, { "aria-label": name });
    let finished = box.value;
    const apply = () => {
      const hundredths = Math.round(100 * box.valueAsNumber);
      const isFine = box.validity.valid && Math.abs(hundredths - 100 * box.valueAsNumber) < 1e-6;
      set(box, { "aria-invalid": !isFine });
      if (isFine) {
        reply[side][held] = String((BigInt(hundredths) * unit) / 100n);
        board.rebuildMix();
      } else {
        write(this.remark, `Type ${ALLOWED}.`);
      }
      return isFine;
    };
    box.oninput = () => void apply();
    box.onchange = () => {
      if (apply()) {
        finished = box.value;
        board.listeners.onRelease?.();
      } else {
        box.value = finished;
        apply();
        write(this.remark, `That was not ${ALLOWED}, so ${finished} stays.`);
      }
    };
  }

  update() {
    const { board } = this;
    // Without a meter, nobody has moved yet.
    const played = board.shows("meter") ? board.outcome.reply : null;
    this.heads.forEach((head, reply) => head.classList.toggle("played", reply === played));
    this.cells.forEach((row, place) => {
      const weight = String(toFloat(board.weight(place)));
      row.forEach((cell, reply) =>
        cell.style.setProperty("--weight", reply === played ? weight : "0")
      );
    });
    if (this.isEditable) write(this.remark, this.nashText());
  }

  /** Names the cells in which neither side gains by changing alone. */
  nashText() {
    const { board } = this;
    const { leader, follower, unit } = board.payoffs;
    const stable = [];
    for (const [r, reply] of board.data.replies.entries()) {
      for (const s of board.sets.keys()) {
        if (leader[r][s] < largest(leader[r])) continue;
        if (follower[r][s] < largest(follower.map((row) => row[s]))) continue;
        const value = board.say([leader[r][s], unit]);
        stable.push(`${board.setAt(s).label} against ${reply.label} gives the leader ${value}`);
      }
    }
    if (!stable.length) return "No cell is a Nash equilibrium.";
    return `Nash equilibrium: ${stable.join("; ")}.`;
  }
}
