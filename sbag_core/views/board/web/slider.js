// A handle on a straight track, for one set among many or for one target.

/** @import { Board } from "./board.js" */
/** @import { Path } from "./handles.js" */
import { html } from "./dom.js";
import { announce, drawDotsOn, makeHandle, snapped, stepped } from "./handles.js";
import { sum, toFloat } from "./numbers.js";

export class Slider {
  /** @type {Path | null} */
  path = null;

  /**
   * @param {Board} board
   * @param {HTMLElement} row
   * @param {number} place In the mix.
   * @param {string} quantity What it sets, for screen readers.
   * @param {() => Path} findPath Gives the mixes through which it moves from the present one.
   */
  constructor(board, row, place, quantity, findPath) {
    this.board = board;
    this.place = place;
    this.findPath = findPath;
    const surface = html(row, "div", "track surface");
    const rail = html(surface, "div", "rail");
    this.fill = html(rail, "div", "fill");
    this.ticks = html(rail, "div");
    /** @type {(weights: bigint[]) => number} */
    const percent = (weights) =>
      100 * toFloat([board.payoffs.guards * weights[place], sum(weights)]);
    drawDotsOn(board, rail, ({ weights }) => percent(weights));
    const star = board.star();
    if (star) html(rail, "div", "star", "★").style.left = `${percent(star)}%`;
    this.handle = html(rail, "div", "thumb");
    makeHandle(board, surface, this.handle, `${quantity} of ${board.setAt(place).name}`, {
      onGrab: () => this.start(),
      atPoint: (x) => {
        const share = (x - rail.offsetLeft) / rail.clientWidth;
        return snapped(this.path ?? this.start(), share, rail.clientWidth);
      },
      atKey: (event) => stepped(this.start(), board.weight(place), event),
    });
    this.handle.onblur = () => this.ticks.replaceChildren();
  }

  /** Finds the path for a move that starts now, and marks the ties on it. */
  start() {
    this.path = this.findPath();
    this.ticks.replaceChildren();
    for (const tie of this.board.hides("curve") ? [] : this.path.ties) {
      html(this.ticks, "div", "notch").style.left = `${100 * toFloat(tie)}%`;
    }
    return this.path;
  }

  update() {
    const percent = `${100 * toFloat(this.board.weight(this.place))}%`;
    this.fill.style.width = percent;
    this.handle.style.left = percent;
    announce(this.board, this.handle, this.place);
  }
}
