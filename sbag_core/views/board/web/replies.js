// The follower's best replies, in rank order.

/** @import { Board } from "./board.js" */
import { chartsOfLines } from "./curve.js";
import { html, makeButton, write } from "./dom.js";
import { compare, largest, smallest, toFloat } from "./numbers.js";

/** How many replies are listed where the list has to share its column. */
const FEW = 3;
/** A board that is this many ems wide has a column for the replies, as in board.css. */
const THREE_COLUMNS = 56;

export class RepliesPanel {
  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   */
  constructor(board, panel) {
    const { types, ranked } = board.data;
    const isShared = chartsOfLines(board) > 0 && board.width < THREE_COLUMNS * board.em;
    const count = isShared || types.length > 1 ? FEW : ranked;
    this.rankings = types.map((_, type) => {
      let title = board.scene.noise ? "How often it plays each reply" : "The follower's replies";
      if (types.length > 1) title = `Replies of ${board.typeText(type)}`;
      html(panel, "h3", "", title);
      return new Ranking(board, panel, type, count);
    });
  }

  update() {
    for (const ranking of this.rankings) ranking.update();
  }
}

/** The first replies of one type. */
class Ranking {
  /** @type {Map<number, {element: HTMLElement, bar: HTMLElement, value: HTMLElement}>} */
  rows = new Map();

  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   * @param {number} type
   * @param {number} count
   */
  constructor(board, panel, type, count) {
    const { repliesOf, follower, unit } = board.payoffs;
    this.board = board;
    this.type = type;
    this.replies = repliesOf[type];
    this.list = html(panel, "div", "ranking");
    this.count = Math.min(count, this.replies.length);
    this.list.style.height = `${1.5 * this.count}em`;
    this.remark = html(panel, "p", "note remark");
    const total = board.data.replyCount ?? this.replies.length;
    this.cut = total > this.count
      ? `The first ${this.count} of ${total.toLocaleString("en")}.`
      : "";
    const payoffs = this.replies.flatMap((reply) => follower[reply]);
    this.least = toFloat([smallest([0n, ...payoffs]), unit]);
    this.span = toFloat([largest([0n, ...payoffs]), unit]) - this.least || 1;
  }

  /**
   * A reply's row, which is made when it is first shown.
   * @param {number} reply
   */
  row(reply) {
    const known = this.rows.get(reply);
    if (known) return known;
    const { name, label, media } = this.board.data.replies[reply];
    const element = html(this.list, "div", "reply");
    element.title = name;
    html(element, "i", "marker");
    html(element, "span", "name", label);
    const bar = html(html(element, "div", "room"), "div", "bar");
    const row = { element, bar, value: html(element, "b") };
    this.rows.set(reply, row);
    const { onPick } = this.board.listeners;
    if (onPick) makeButton(element, name, () => onPick({ reply: media }));
    return row;
  }

  update() {
    const { board } = this;
    // The list is hidden meanwhile.
    if (!board.isAnswered()) return;
    const { profile, follower, behind, scale, possible } = board.outcome;
    const reply = profile[this.type];
    const order = [...this.replies].sort((a, b) => {
      const byGap = compare([behind[a], 1n], [behind[b], 1n]);
      return byGap || Number(b === reply) - Number(a === reply) || a - b;
    });
    const shown = order.slice(0, this.count);
    if (!shown.includes(reply)) shown[this.count - 1] = reply;
    for (const [other, { element }] of this.rows) element.hidden = !shown.includes(other);
    /** @type {(other: number) => number} */
    const length = (other) => (toFloat([follower[other], scale]) - this.least) / this.span;
    shown.forEach((other, rank) => {
      const { element, bar, value } = this.row(other);
      element.style.transform = `translateY(${100 * rank}%)`;
      element.classList.toggle("played", other === reply);
      element.classList.toggle("possible", possible.includes(other));
      let share = length(other);
      // However small a decisive gap is, its bar is visibly shorter.
      if (behind[other]) share = Math.min(share, length(order[0]) - 0.06);
      // A bar starts at 0, so that of a loss points to the left.
      const zero = -this.least / this.span;
      bar.style.transform = `translateX(${100 * zero}%) scaleX(${Math.max(share, 0) - zero})`;
      write(value, board.say([follower[other], scale]));
      if (!board.scene.noise) return;
      bar.style.transform = `scaleX(${board.noisyAnswer()?.chances[other] ?? 0})`;
      write(value, board.chanceText(other));
    });
    write(this.remark, `${this.leadText(order, reply)} ${this.cut}`);
  }

  /**
   * Says how far the first reply is ahead.
   * @param {number[]} order
   * @param {number} reply The one that is played.
   */
  leadText([first, second], reply) {
    if (second === undefined) return "";
    const { board } = this;
    const { behind, scale } = board.outcome;
    const { replies } = board.data;
    if (behind[reply] && board.forced === null) {
      const gap = board.say([behind[reply], scale]);
      return `${replies[reply].label} is only ${gap} behind, so the follower may slip to it.`;
    }
    if (behind[second]) {
      return `${replies[first].label} is ahead by ${board.say([behind[second], scale])}.`;
    }
    if (board.forced !== null || board.scene.noise) return "The first replies tie.";
    return `A tie, which goes ${board.scene.slack === null ? "to" : "against"} the leader.`;
  }
}
