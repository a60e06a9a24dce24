// The follower's best replies, in rank order.

/** @import { Board } from "./board.js" */
import { html, makeButton, write } from "./dom.js";
import { compare, largest, toFloat } from "./numbers.js";

export class RepliesPanel {
  /** @type {Map<number, {element: HTMLElement, bar: HTMLElement, value: HTMLElement}>} */
  rows = new Map();

  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   */
  constructor(board, panel) {
    this.board = board;
    html(panel, "h3", "", "The follower's replies");
    this.list = html(panel, "div", "ranking");
    this.count = Math.min(board.data.ranked, board.data.replies.length);
    this.list.style.height = `${1.5 * this.count}em`;
    this.remark = html(panel, "p", "note remark");
    this.most = toFloat([largest(board.payoffs.follower.flat()), board.payoffs.unit]) || 1;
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
    const { reply, follower, behind, scale, possible } = board.outcome;
    const order = [...behind.keys()].sort((a, b) => {
      const byGap = compare([behind[a], 1n], [behind[b], 1n]);
      return byGap || Number(b === reply) - Number(a === reply) || a - b;
    });
    const shown = order.slice(0, this.count);
    if (!shown.includes(reply)) shown[this.count - 1] = reply;
    for (const [other, { element }] of this.rows) element.hidden = !shown.includes(other);
    const top = toFloat([follower[order[0]], scale]) / this.most;
    shown.forEach((other, rank) => {
      const { element, bar, value } = this.row(other);
      element.style.transform = `translateY(${100 * rank}%)`;
      element.classList.toggle("played", other === reply);
      element.classList.toggle("possible", possible.includes(other));
      let share = toFloat([follower[other], scale]) / this.most;
      // However small a decisive gap is, its bar is visibly shorter.
      if (behind[other]) share = Math.min(share, top - 0.06);
      bar.style.transform = `scaleX(${Math.max(share, 0)})`;
      write(value, board.say([follower[other], scale]));
    });
    write(this.remark, `${this.leadText(order)} ${board.data.repliesNote ?? ""}`);
  }

  /**
   * Says how far the first reply is ahead.
   * @param {number[]} order
   */
  leadText([first, second]) {
    if (second === undefined) return "";
    const { board } = this;
    const { reply, behind, scale } = board.outcome;
    const { replies } = board.data;
    if (behind[reply] && board.forced === null) {
      const gap = board.say([behind[reply], scale]);
      return `${replies[reply].label} is only ${gap} behind, so the follower may slip to it.`;
    }
    if (behind[second]) {
      return `${replies[first].label} is ahead by ${board.say([behind[second], scale])}.`;
    }
    if (board.forced !== null) return "The first replies tie.";
    return `A tie, which goes ${board.scene.slack === null ? "to" : "against"} the leader.`;
  }
}
