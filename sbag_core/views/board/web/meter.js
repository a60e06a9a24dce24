// The leader's value, on a gauge with the values to compare it with.

/** @import { Board } from "./board.js" */
import { html, prefersReducedMotion, set, write } from "./dom.js";
import { clamped, compare, toFloat } from "./numbers.js";

const JUMPS = ["▼ The value drops.", "", "▲ The value rises."];

export class MeterPanel {
  /** @type {number | null} The reply at the last update. */
  reply = null;

  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   */
  constructor(board, panel) {
    this.board = board;
    const status = set(html(panel, "div", "status"), { role: "status" });
    const title = board.scene.slack === null ? "Leader's value " : "Leader's value, at worst ";
    html(status, "span", "note", title);
    this.value = html(status, "b");
    const gauge = html(panel, "div", "gauge");
    const rail = html(gauge, "div", "rail");
    this.fill = html(rail, "div", "fill");
    board.marks().forEach(({ label, value }, place) => {
      const percent = 100 * clamped(toFloat(value) / board.ceiling);
      html(rail, "div", "notch").style.left = `${percent}%`;
      // Alternately above and below, and slid inwards at the ends, so that they never collide.
      const side = place % 2 ? "mark above" : "mark";
      const words = html(gauge, "span", side, `${label} ${board.say(value)}`);
      words.style.left = `${percent}%`;
      words.style.translate = `${-percent}%`;
    });
    this.news = html(panel, "div", "news");
  }

  update() {
    const { board, reply: before } = this;
    const [value, { reply }] = [board.value(), board.outcome];
    const name = board.data.replies[reply].label;
    this.reply = board.forced === null ? reply : null;
    write(this.value, board.say(value));
    this.fill.style.width = `${100 * clamped(toFloat(value) / board.ceiling)}%`;
    if (board.forced !== null) {
      write(this.news, `The follower is made to play ${name}.`);
    } else if (before === null) {
      write(this.news, `The follower plays ${name}.`);
    } else if (before !== reply) {
      // Against the old reply, this very mix would have been worth more or less.
      const jump = compare(value, board.payoffs.value(board.weights, before));
      write(this.news, `The follower switches to ${name}. ${JUMPS[jump + 1]}`);
      if (!prefersReducedMotion()) this.news.animate({ opacity: [0.2, 1] }, 350);
    }
  }
}
