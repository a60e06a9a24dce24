// Clicking media: to make a set for the mix, to change the one set, or to pick the reply.

/** @import { Board } from "./board.js" */
/** @import { Mix, SetData } from "./types.js" */
import { button, html, set } from "./dom.js";
import { sum } from "./numbers.js";

export class Picker {
  /** @type {number[]} The media that were clicked, the oldest first. */
  draft = [];
  /** @type {HTMLElement | null} Where the buttons for the draft go. */
  element = null;

  /** @param {Board} board */
  constructor(board) {
    this.board = board;
  }

  /** Without media to click, or with only some sets and nobody to ask for more, there is a menu. */
  canMakeSets() {
    const { data, listeners } = this.board;
    if (!data.market || !this.board.shows("market")) return false;
    return Boolean(data.complete || listeners.onNewSets);
  }

  takesClicks() {
    return ["set", "mix", "reply"].includes(this.board.scene.clicks) && this.canMakeSets();
  }

  /** The media that a click would take out again. */
  picked() {
    const { board } = this;
    if (board.scene.clicks === "set") return board.setAt(0).media;
    if (board.scene.clicks === "reply") return board.forced ? board.marketReply().media : [];
    return this.draft;
  }

  /** @param {number} id */
  click(id) {
    const { board } = this;
    const { clicks } = board.scene;
    const budget = board.data.budgets?.[clicks === "reply" ? "follower" : "leader"] ?? 0;
    const others = this.picked().filter((other) => other !== id);
    others.sort((a, b) => this.draft.indexOf(a) - this.draft.indexOf(b));
    // With the budget spent, the medium that was clicked first makes room.
    const withIt = [...others, id].slice(Math.max(others.length + 1 - budget, 0));
    this.draft = this.picked().includes(id) ? others : withIt;
    if (clicks === "set") {
      this.use([this.draft], [1n]);
    } else if (clicks === "reply") {
      board.force(placeOf(board.data.replies, this.draft));
    } else {
      this.offer(budget ? "" : "The leader's budget is 0.");
      board.update();
    }
  }

  /** @param {HTMLElement} element */
  showIn(element) {
    this.element = element;
    this.offer();
  }

  /** Shows what can be done with the draft, or what is wrong with it. */
  offer(problem = "") {
    const { board, element } = this;
    if (!element) return;
    element.replaceChildren();
    if (problem) {
      set(html(element, "span", "problem", problem), { role: "alert" });
    } else if (!this.canMakeSets()) {
      const words = board.data.market ? "Add a set" : "Add a row";
      const menu = set(html(element, "select"), { "aria-label": words });
      const unused = board.data.sets.filter((_, place) => !board.sets.includes(place));
      html(menu, "option", "", `${words}…`);
      for (const { label } of unused) html(menu, "option", "", label);
      element.hidden = !unused.length;
      menu.disabled = board.sets.length >= board.data.mostSets;
      menu.onchange = () => this.addSet(unused[menu.selectedIndex - 1].media);
    } else if (this.draft.length) {
      button(element, "Add it to the mix", () => this.addSet(this.draft));
      button(element, "Buy only this", () => this.use([this.draft], [1n]));
    } else {
      html(element, "span", "note", "Click media, or");
      button(element, "mix in buying nothing", () => this.addSet([]));
    }
  }

  /** @param {number[]} media */
  addSet(media) {
    const { board } = this;
    if (board.sets.includes(placeOf(board.data.sets, media))) {
      this.refuse("That set is in the mix already.");
    } else if (board.sets.length >= board.data.mostSets) {
      this.refuse("The mix is full. Remove a set first.");
    } else {
      // It gets an even share at once, so that the board answers.
      const others = board.weights.map((weight) => weight * BigInt(board.sets.length));
      this.use([...board.mediaSets(), media], [...others, sum(board.weights)]);
    }
  }

  /** @param {number} place */
  removeSet(place) {
    const sets = this.board.mediaSets().filter((_, other) => other !== place);
    const rest = this.board.weights.filter((_, other) => other !== place);
    this.use(sets, sum(rest) ? rest : rest.map(() => 1n));
  }

  /** @param {string} problem */
  refuse(problem) {
    this.draft = [];
    this.offer(problem);
    this.board.update();
  }

  /**
   * Puts this mix on the board, or asks for it if the board lacks one of its sets.
   * @param {number[][]} mediaSets
   * @param {Mix} weights
   */
  use(mediaSets, weights) {
    const { board } = this;
    const sets = mediaSets.map((media) => placeOf(board.data.sets, media));
    if (board.scene.clicks === "mix") this.draft = [];
    if (!sets.includes(-1)) {
      board.useSets(sets, weights);
    } else if (board.data.complete) {
      this.refuse("That set breaks a cap on a category.");
    } else {
      this.offer();
      board.update();
      board.listeners.onNewSets?.(mediaSets, weights);
    }
  }
}

/**
 * Where the set of these media is in `entries`, or -1.
 * @param {SetData[]} entries
 * @param {number[]} media
 */
function placeOf(entries, media) {
  const wanted = String([...media].sort((a, b) => a - b));
  return entries.findIndex((entry) => String(entry.media) === wanted);
}
