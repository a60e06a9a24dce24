// The payoff table, whose numbers the learner may be allowed to change.

/** @import { Board } from "./board.js" */
/** @import { ReplyData, Side } from "./types.js" */
import { button, html, set, write } from "./dom.js";
import { largest, toFloat } from "./numbers.js";

/** @type {Side[]} */
const SIDES = ["leader", "follower"];
const ALLOWED = "a number from -99 to 99, with two decimals at most";

/**
 * While a table is wider than its place, makes it compact, then stacks each cell's numbers, and at
 * last breaks the names.
 * @param {HTMLElement} table
 */
function squeeze(table) {
  for (const step of ["compact", "stacked", "broken"]) {
    if (table.offsetWidth > (table.parentElement?.clientWidth ?? 0) + 1) table.classList.add(step);
  }
}

export class TablePanel {
  /** @type {{head: HTMLElement, reply: number}[]} */
  heads = [];
  /** @type {{cell: HTMLElement, reply: number, held: number}[]} */
  cells = [];

  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   */
  constructor(board, panel) {
    const { market, sets, types, mostSets } = board.data;
    const { clicks } = board.scene;
    this.board = board;
    this.isEditable = clicks === "payoffs";
    const title = html(panel, "h3", "", "The table");
    if (clicks === "reply" && !market) html(title, "span", "note", ": click a column");
    if (clicks === "set" && !market) html(title, "span", "note", ": click a row");
    const isWhole = !market && sets.length <= mostSets;
    for (const type of types.keys()) {
      if (types.length > 1) html(panel, "p", "note", `Against ${board.typeText(type)}`);
      this.addTable(html(panel, "div", "scroller"), type, isWhole ? [...sets.keys()] : board.sets);
    }
    const cut = isWhole || market ? "" : ` Only the rows in the mix are shown, of ${sets.length}.`;
    html(panel, "p", "note", `In each cell: the leader's value, then the follower's.${cut}`);
    this.remark = html(panel, "p", "note remark");
    this.remark.hidden = !this.isEditable;
  }

  /**
   * @param {HTMLElement} parent
   * @param {number} type
   * @param {number[]} rows Places in the board's list.
   */
  addTable(parent, type, rows) {
    const { board } = this;
    const { sets, replies, market } = board.data;
    const clicks = market ? "" : board.scene.clicks;
    const table = html(parent, "table");
    const isSmall = !market && rows.length <= 3 && replies.length <= 3;
    table.className = isSmall ? "" : "compact";
    const top = html(table, "tr");
    html(top, "td", "note", "Leader\u00a0↓ Follower\u00a0→");
    for (const reply of board.payoffs.repliesOf[type]) {
      const { label } = replies[reply];
      const head = html(top, "th", "", clicks === "reply" ? "" : label);
      if (clicks === "reply") button(head, label, () => board.force(reply));
      this.heads.push({ head, reply });
    }
    for (const held of rows) {
      const { label } = sets[held];
      const row = html(table, "tr");
      const head = html(row, "th", "", clicks === "set" ? "" : label);
      if (clicks === "set") button(head, label, () => board.useSets([held], [1n]));
      for (const reply of board.payoffs.repliesOf[type]) {
        this.cells.push({ cell: this.addCell(row, replies[reply], held), reply, held });
      }
    }
    squeeze(table);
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
      min: -99,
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
    const played = board.repliesOnShow();
    for (const { head, reply } of this.heads) {
      head.classList.toggle("played", played.includes(reply));
    }
    for (const { cell, reply, held } of this.cells) {
      const place = played.includes(reply) ? board.sets.indexOf(held) : -1;
      cell.style.setProperty("--weight", String(place < 0 ? 0 : toFloat(board.weight(place))));
    }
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
