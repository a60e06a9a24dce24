// Streamlit's side of the teacher's console: see pages/parts/teach/room.py.

/** @import { GameName } from "../../../sbag_core/teaching/room/web/console.js" */
/** @import { Component } from "../component.js" */
import { Console } from "../../../sbag_core/teaching/room/web/console.js";
import { find } from "../../../sbag_core/views/board/web/dom.js";
import { Outbox } from "../component.js";

/** @typedef {{game: GameName, code?: string, key?: string, problem?: string}} Props */

/** @type {WeakMap<HTMLElement, Adapter>} */
const adapters = new WeakMap();

class Adapter {
  /**
   * @param {HTMLElement} root
   * @param {Component<Props>} component
   */
  constructor(root, component) {
    /** @type {Outbox<Props, {code?: string, key?: string}>} */
    this.requests = new Outbox(component);
    this.console = new Console(root, (room) => {
      this.console.tell("");
      // A second click must not open a second room.
      if (this.requests.unseen.length) this.requests.repeat();
      else this.requests.send({ code: room?.code, key: room?.key });
    });
  }

  /** @param {Component<Props>} component */
  receive(component) {
    const { game, code = "", key = "", problem } = component.data;
    const wasWaiting = this.requests.unseen.length > 0;
    this.requests.receive(component);
    this.console.game = game;
    if (wasWaiting && !this.requests.unseen.length) {
      if (problem) this.console.tell(problem);
      else if (code === this.console.room?.code) this.console.send({ do: "look" });
      else this.console.enter({ code, key, opened: Date.now(), csv: "" });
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
