// Stands in for the server in a round's file. An answer becomes a line to copy: see serverless.py.

/** @import { Message, PlayerState, Round } from "./types.js" */
import { recall, save } from "../../../views/board/web/storage.js";

/** @typedef {PlayerState & {lines: string[], chance: number}} Deal */
/** @typedef {{round: Round, deals: Deal[]}} RoundFile */

export class Alone {
  /**
   * @param {RoundFile} file
   * @param {string} key Under which the browser keeps this file's deal and answer.
   * @param {(message: Message<PlayerState>) => void} onMessage
   */
  constructor({ round, deals }, key, onMessage) {
    this.key = key;
    this.onMessage = onMessage;
    /** @type {{deal: number, own?: Partial<PlayerState>}} */
    this.kept = recall("localStorage", key) ?? { deal: drawn(deals) };
    this.deal = deals.at(this.kept.deal);
    queueMicrotask(() => this.tell(round));
  }

  /** @param {{answer?: unknown, line?: string}} message */
  send({ answer, line }) {
    if (answer === undefined) return true;
    this.kept.own = typeof answer === "number"
      ? { choice: answer, line: this.deal?.lines[answer] }
      : { mix: /** @type {PlayerState["mix"]} */ (answer), line };
    queueMicrotask(() => this.tell());
    return true;
  }

  /** @param {Round} [round] */
  tell(round) {
    save("localStorage", this.key, this.kept);
    const player = { number: 0, nickname: "" };
    this.onMessage({ round, state: { ...this.deal, ...this.kept.own, player } });
  }
}

/** @param {Deal[]} deals */
function drawn(deals) {
  let left = Math.random() * deals.reduce((total, { chance }) => total + chance, 0);
  return deals.findIndex(({ chance }) => (left -= chance) <= 0);
}
