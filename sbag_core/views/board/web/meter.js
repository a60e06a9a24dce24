// The leader's value, on a gauge with the values to compare it with.

/** @import { Board } from "./board.js" */
/** @import { Profile, Ratio } from "./types.js" */
import { html, prefersReducedMotion, set, write } from "./dom.js";
import { drawDotsOn } from "./handles.js";
import { clamped, compare } from "./numbers.js";

const JUMPS = ["▼ The value drops.", "", "▲ The value rises."];

export class MeterPanel {
  /** @type {{profile: Profile, value: Ratio, weights: string} | null} The last answer. */
  last = null;
  /** @type {{words: string, jump: number, from: Ratio} | null} The switch in the present move. */
  switch = null;
  /** Whether the last answer was to a move that is over. */
  isAtRest = true;

  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   */
  constructor(board, panel) {
    this.board = board;
    const status = set(html(panel, "div", "status"), { role: "status" });
    let title = board.scene.slack === null ? "Leader's value " : "Leader's value, at worst ";
    if (board.scene.noise) title = "Leader's noisy value ";
    html(status, "span", "note", title);
    this.value = html(status, "b");
    const gauge = html(panel, "div", "gauge");
    const rail = html(gauge, "div", "rail");
    this.fill = html(rail, "div", "fill");
    drawDotsOn(board, rail, ({ value }) => value && this.percent(value));
    board.marks().forEach(({ label, value }, place) => {
      const percent = this.percent(value);
      html(rail, "div", "notch").style.left = `${percent}%`;
      // Alternately above and below, and slid inwards at the ends, so that they never collide.
      const side = place % 2 ? "mark above" : "mark";
      const words = html(gauge, "span", side, `${label} ${board.say(value)}`);
      words.style.left = `${percent}%`;
      words.style.translate = `${-percent}%`;
    });
    this.news = html(panel, "div", "news");
  }

  /** @param {Ratio} value */
  percent(value) {
    return 100 * clamped(this.board.height(value));
  }

  update() {
    const { board } = this;
    const isAnswered = board.isAnswered();
    write(this.value, isAnswered ? board.say(board.value()) : "?");
    this.fill.style.width = `${isAnswered ? this.percent(board.value()) : 0}%`;
    if (!isAnswered) {
      const isAsked = board.hasMoved && !board.data.isSealed;
      write(this.news, isAsked ? "Let go to commit. Then the follower answers." : "");
    } else if (board.scene.noise) {
      write(this.news, "The follower may play any reply.");
    } else if (board.forced) {
      this.last = null;
      write(this.news, `${board.playText(board.forced, "is made to play")}.`);
    } else {
      write(this.news, this.newsText());
    }
  }

  /** A switch is news until the next move, and its jump for as long as the value shows it. */
  newsText() {
    const { board, last } = this;
    const [value, { profile }, weights] = [board.value(), board.outcome, String(board.weights)];
    this.last = { profile, value, weights };
    const changed = profile.filter((reply) => last && !last.profile.includes(reply));
    if (last && changed.length) {
      // Against the old reply, this very mix would have been worth more or less.
      const jump = compare(value, board.payoffs.value(board.weights, last.profile));
      this.switch = { words: board.playText(changed, "switches to"), jump, from: last.value };
      if (!prefersReducedMotion()) this.news.animate({ opacity: [0.2, 1] }, 350);
    } else if (weights !== last?.weights && this.isAtRest) {
      this.switch = null;
    }
    this.isAtRest = !board.dragging;
    if (!this.switch) return `${board.playText(profile)}.`;
    const { words, jump, from } = this.switch;
    return `${words}. ${compare(value, from) === jump ? JUMPS[jump + 1] : ""}`;
  }
}
