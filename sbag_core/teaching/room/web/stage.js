// A round on the projector: its question, and then its reveal.

/** @import { BoardData, Scene } from "../../../views/board/web/types.js" */
/** @import { Round } from "./types.js" */
import { Board } from "../../../views/board/web/board.js";
import { html, prefersReducedMotion } from "../../../views/board/web/dom.js";
import { drawColumns, drawHeading, drawTable } from "./parts.js";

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
    const isSameRound = before?.id === round?.id;
    if (isSameRound && before?.isOpen === round?.isOpen) return;
    this.round = round;
    clearTimeout(this.timer);
    this.board?.close();
    this.board = null;
    this.root.replaceChildren();
    this.root.classList.remove("dots-alone");
    if (!round) return;
    drawHeading(this.root, round);
    for (const words of [round.text, round.more]) if (words) html(this.root, "p", "summary", words);
    const sides = html(this.root, "div", "sides");
    const { board, scene } = round;
    const picture = board && scene?.panels.length ? html(sides, "div") : null;
    if (round.tables?.length) {
      const tables = html(sides, "div", "tables");
      for (const table of round.tables) drawTable(tables, table);
    }
    drawColumns(sides, round);
    if (!picture || !board || !scene) return;
    // In a wide frame, a triangle's names would stand far from its corners.
    picture.classList.toggle(
      "narrow",
      !board.guards && scene.mix.sets.length === 3 && !round.isOpen,
    );
    if (isSameRound && round.name.startsWith("Lead") && !prefersReducedMotion()) {
      this.reveal(picture, board, scene, before?.scene);
    } else this.board = new Board(picture, board, scene, {});
  }

  /**
   * @param {HTMLElement} picture
   * @param {BoardData} data
   * @param {Scene} scene
   * @param {Scene} [before] As it was while the round was open.
   */
  reveal(picture, data, scene, before) {
    this.root.classList.add("dots-alone");
    /** @type {Scene} */
    const dotsAlone = { ...scene, hidden: ["curve", "lines"], marks: [], hasHandle: false };
    // The scene's own mix is the optimum, which must not be printed yet.
    if (before) dotsAlone.mix = before.mix;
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
