// A component's side of its conversation with Python: see scripts.py.

/**
 * What Streamlit hands to a component's function, on mounting and whenever `data` changes.
 * @template Data
 * @typedef {object} Component
 * @property {Data & {seen: number}} data `seen` is the last message that Python has acted on.
 * @property {HTMLElement | ShadowRoot} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue Sends a value to Python.
 */

/** Kept here, so that the numbers go on rising when a component is mounted afresh. */
let count = 0;

/**
 * Numbers a component's messages, and sends each one again with the next until Python has seen it.
 * @template Data, Message
 */
export class Outbox {
  /** @type {(Message & {number: number})[]} */
  unseen = [];

  /** @param {Component<Data>} component */
  constructor(component) {
    this.component = component;
  }

  /** @param {Message} message */
  send(message) {
    this.unseen.push({ ...message, number: ++count });
    this.repeat();
    return count;
  }

  repeat() {
    this.component.setStateValue("messages", [...this.unseen]);
  }

  /** @param {Component<Data>} component */
  receive(component) {
    this.component = component;
    this.unseen = this.unseen.filter(({ number }) => number > component.data.seen);
  }
}
