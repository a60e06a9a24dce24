// A round on the projector: its question, and then its reveal.

/** @import { BoardData, Scene } from "../../../views/board/web/types.js" */
/** @import { Round } from "./types.js" */
import { Board } from "../../../views/board/web/board.js";
import { html, prefersReducedMotion } from "../../../views/board/web/dom.js";
import { drawHeading, drawTable, drawTally } from "./parts.js";

/** How long the class's dots stand alone before the curve is drawn through them. */
const DOTS_ALONE = 2_500;

export class Stage {
  /** @type {Round | null} */
  round = null;
  /** @type {Board | null} */
  board = null;
  timer = 0;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
  }

  /** @param {Round | null} round */
  show(round) {
    const before = this.round;
    const isSameRound = before?.number === round?.number;
    if (isSameRound && before?.isOpen === round?.isOpen) return;
    this.round = round;
    clearTimeout(this.timer);
    this.board?.close();
    this.board = null;
    this.root.replaceChildren();
    this.root.classList.remove("dots-alone");
    if (!round) return;
    drawHeading(this.root, round);
    html(this.root, "p", "summary", round.text);
    const sides = html(this.root, "div", "sides");
    const { board, scene } = round;
    const picture = board && scene?.panels.length ? html(sides, "div") : null;
    if (round.tables.length) {
      const tables = html(sides, "div", "tables");
      for (const table of round.tables) drawTable(tables, table);
    }
    if (round.choices) drawTally(sides, round);
    if (!picture || !board || !scene) return;
    // In a wide frame, a triangle's names would stand far from its corners.
    picture.classList.toggle(
      "narrow",
      !board.guards && scene.mix.sets.length === 3 && !round.isOpen,
    );
    const isJustRevealed = isSameRound && round.kind === "lead";
    if (isJustRevealed && !prefersReducedMotion()) this.reveal(picture, board, scene);
    else this.board = new Board(picture, board, scene, {});
  }

  /**
   * @param {HTMLElement} picture
   * @param {BoardData} data
   * @param {Scene} scene
   */
  reveal(picture, data, scene) {
    this.root.classList.add("dots-alone");
    /** @type {Scene} */
    const dotsAlone = { ...scene, hidden: ["curve", "lines"], marks: [], hasHandle: false };
    this.board = new Board(picture, data, dotsAlone, {});
    const dots = picture.querySelectorAll(".spot:not(.faint)");
    dots.forEach((dot, place) => {
      const fall = { opacity: [0, 1], transform: ["translateY(-4em)", "none"] };
      const delay = (800 * place) / dots.length;
      dot.animate(fall, { duration: 500, delay, easing: "ease-in", fill: "backwards" });
    });
    this.timer = setTimeout(() => {
      this.root.classList.remove("dots-alone");
      this.board?.show(data, scene);
    }, DOTS_ALONE);
  }
}
