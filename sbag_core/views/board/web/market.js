// The market's panel: its picture, with the key and the notes around it.

/** @import { Board } from "./board.js" */
/** @import { MarketData } from "./types.js" */
import { html } from "./dom.js";
import { MarketDrawing } from "./market_drawing.js";
import { toFloat } from "./numbers.js";

const FEW_EDGES = 8;
const MOST_EDGE_LABELS = 14;

export class MarketPanel {
  /** @type {MarketDrawing | null} */
  drawing = null;

  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   * @param {MarketData} market
   */
  constructor(board, panel, market) {
    this.board = board;
    this.market = market;
    const { media, rows, links, grouped, note } = market;
    const { clicks } = board.scene;
    const title = html(panel, "h3", "", "The market");
    if (clicks === "set") html(title, "span", "note", ": click media to buy them");
    if (clicks === "reply") html(title, "span", "note", ": click the follower's media");
    if (clicks === "mix") board.picker.showIn(html(panel, "div", "maker"));

    const lines = Math.max(media.length, rows.length);
    this.isRoomy = lines <= 7;
    panel.classList.toggle("many-names", !this.isRoomy);
    this.frame = html(panel, "div", "frame");
    const height = this.isRoomy ? 3.8 * lines : Math.max(1.1 * lines, Math.min(1.3 * lines, 19));
    this.frame.style.minHeight = `${height}em`;

    const marks = Object.entries(market.key).slice(0, board.shows("fates") ? undefined : 2);
    const key = html(panel, "div", "key");
    for (const [mark, words] of marks) html(html(key, "span"), "i", mark).after(words);

    const isUniform = links.length > FEW_EDGES &&
      links.every(({ label }) => label && label === links[0].label);
    this.hasLabels = this.isRoomy && links.length <= MOST_EDGE_LABELS && !grouped && !isUniform;
    let numbers = `${this.hasLabels ? "On a line" : "A line's tooltip"}: ${market.edgeKey}.`;
    if (grouped) numbers = "";
    if (isUniform) numbers = `Every line has ${links[0].label}: ${market.edgeKey}.`;
    const sizes = rows.some((row) => row.sizeText) ? " In brackets: how many people." : "";
    html(panel, "p", "note", `${numbers}${sizes} ${note}`.trim());
  }

  draw() {
    if (this.frame.clientWidth) this.drawing = new MarketDrawing(this);
  }

  /** Shows how likely each medium is bought, and the mean fates: both are weighted sums. */
  update() {
    const { board } = this;
    const table = board.isAnswered() ? board.marketReply().fates : undefined;
    /** @type {Map<number, number>} */
    const odds = new Map();
    const fates = this.market.rows.flatMap(() => [0, 0, 0]);
    board.sets.forEach((held, place) => {
      const weight = toFloat(board.weight(place));
      for (const id of board.setAt(place).media) odds.set(id, (odds.get(id) ?? 0) + weight);
      table?.[held].forEach((share, cell) => (fates[cell] += weight * share));
    });
    this.drawing?.show(odds, table ? fates : null);
  }
}
