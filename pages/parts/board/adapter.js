// Streamlit's side of the board and of the player: see mount.py.

/** @import { Lesson } from "../../../sbag_core/teaching/lessons/web/types.js" */
/** @import { BoardData, Mix, Scene } from "../../../sbag_core/views/board/web/types.js" */
/** @import { Component } from "../component.js" */
import { Player } from "../../../sbag_core/teaching/lessons/web/player.js";
import { Board } from "../../../sbag_core/views/board/web/board.js";
import { find } from "../../../sbag_core/views/board/web/dom.js";
import { Outbox } from "../component.js";

/** @typedef {{about: string, board: BoardData, scene: Scene, canPick: boolean}} BoardProps */
/**
 * @typedef {{about: string, lesson: Lesson, step: number, onward: string,
 *   links: (string | null)[], finished: string[]}} PlayerProps
 */

/** @type {WeakMap<HTMLElement, BoardAdapter>} */
const boards = new WeakMap();
/** @type {WeakMap<HTMLElement, PlayerAdapter>} */
const players = new WeakMap();

/**
 * Says with each message which game or lesson it is about.
 * @extends {Outbox<{about: string}, Record<string, unknown>>}
 */
class Messenger extends Outbox {
  /** @param {object} message */
  tell(message) {
    this.send({ ...message, about: this.component.data.about });
  }

  /** A run that has not heard of the last move would undo it, and is not shown. */
  isHeard() {
    return this.unseen.every(({ about }) => about !== this.component.data.about);
  }
}

class BoardAdapter {
  /**
   * @param {HTMLElement} root
   * @param {Component<BoardProps>} component
   */
  constructor(root, component) {
    const { board, scene, canPick } = component.data;
    this.messenger = new Messenger(component);
    /** @type {Board} */
    this.board = new Board(root, board, scene, {
      onMove: () => setMoving(true),
      onRelease: () => {
        setMoving(true);
        this.sendMix(this.board.mediaSets(), this.board.weights);
      },
      onNewSets: (sets, weights) => this.sendMix(sets, weights),
      onPick: canPick ? (picked) => this.messenger.tell({ picked }) : undefined,
    });
  }

  /**
   * @param {number[][]} sets
   * @param {Mix} weights
   */
  sendMix(sets, weights) {
    this.messenger.tell({ sets, weights: weights.map(String) });
  }

  /** @param {Component<BoardProps>} component */
  receive(component) {
    this.messenger.receive(component);
    if (!this.messenger.isHeard() || this.board.dragging) return;
    setMoving(false);
    this.board.show(component.data.board, component.data.scene);
  }
}

/**
 * Until Python has caught up, the page hides what it said of the mix before.
 * @param {boolean} isMoving
 */
function setMoving(isMoving) {
  document.body.toggleAttribute("data-sbag-moving", isMoving);
}

class PlayerAdapter {
  /** @type {Set<string>} The steps that were finished since the player was mounted. */
  finished = new Set();

  /**
   * @param {HTMLElement} root
   * @param {Component<PlayerProps>} component
   */
  constructor(root, component) {
    this.data = component.data;
    this.step = this.data.step;
    this.messenger = new Messenger(component);
    this.player = new Player(root, {
      go: (step) => {
        if (step < this.data.lesson.steps.length) this.show(step);
        this.send(step);
      },
      finish: (name) => {
        this.finished.add(name);
        this.send(this.step);
      },
      isFinished: (name) => this.finished.has(name) || this.data.finished.includes(name),
    });
  }

  /** @param {number} step */
  send(step) {
    this.messenger.tell({ step, finished: [...this.finished] });
  }

  /** @param {number} step */
  show(step) {
    const { lesson, onward, links } = this.data;
    this.step = step;
    this.player.open({ lesson, number: step, onward, link: links[step] });
  }

  /** @param {Component<PlayerProps>} component */
  receive(component) {
    this.data = component.data;
    this.messenger.receive(component);
    if (this.messenger.isHeard()) this.show(this.data.step);
  }
}

/** @param {Component<BoardProps>} component */
export function board(component) {
  const root = find(component.parentElement, ".sbag > div", HTMLElement);
  const adapter = boards.get(root) ?? new BoardAdapter(root, component);
  boards.set(root, adapter);
  adapter.receive(component);
  /** @param {Event} event From typeset.js. */
  const light = (event) => {
    if (event instanceof CustomEvent) adapter.board.light(event.detail);
  };
  addEventListener("sbag-point", light);
  return () => {
    removeEventListener("sbag-point", light);
    setMoving(false);
  };
}

/** @param {Component<PlayerProps>} component */
export function player(component) {
  const root = find(component.parentElement, ".sbag > div", HTMLElement);
  const adapter = players.get(root) ?? new PlayerAdapter(root, component);
  players.set(root, adapter);
  adapter.receive(component);
}
