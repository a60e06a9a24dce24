// Streamlit's side of the teacher's console: see pages/parts/teach/room.py.

/** @import { GameName } from "../../../sbag_core/teaching/room/web/console.js" */
/** @import { Component } from "../widgets/types.js" */
import { Console } from "../../../sbag_core/teaching/room/web/console.js";
import { find } from "../../../sbag_core/views/board/web/dom.js";

/** @typedef {{number: number, code?: string, key?: string, problem?: string}} Answer */
/** @typedef {{game: GameName, answer: Answer | null}} Props */

/** @type {WeakMap<HTMLElement, Adapter>} */
const adapters = new WeakMap();

class Adapter {
  /** The number of the request that Python has not answered yet, or 0. */
  awaited = 0;

  /**
   * @param {HTMLElement} root
   * @param {Component<Props>} component
   */
  constructor(root, component) {
    this.component = component;
    this.console = new Console(root, (room) => {
      this.awaited ||= Date.now();
      this.console.tell("");
      const request = { number: this.awaited, code: room?.code, key: room?.key };
      this.component.setStateValue("request", request);
    });
  }

  /** @param {Component<Props>} component */
  receive(component) {
    const { game, answer } = component.data;
    this.component = component;
    this.console.game = game;
    if (answer?.number === this.awaited) {
      const { code = "", key = "", problem } = answer;
      this.awaited = 0;
      if (problem) this.console.tell(problem);
      else if (code === this.console.room?.code) this.console.send({ do: "look" });
      else this.console.enter({ code, key, opened: answer.number, csv: "" });
    }
    this.console.update();
  }
}

/** @param {Component<Props>} component */
export default function (component) {
  const root = find(component.parentElement, ".console", HTMLElement);
  const adapter = adapters.get(root) ?? new Adapter(root, component);
  adapters.set(root, adapter);
  adapter.receive(component);
  return () => {
    adapter.console.close();
    adapters.delete(root);
  };
}
