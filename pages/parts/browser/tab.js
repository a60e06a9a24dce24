// One browser tab's conversation with its session on the server, and the component's entry point.

/** @import { Component } from "../widgets/types.js" */
/** @import { Screen } from "./address.js" */
/** @import { Files, Index } from "./store.js" */
import { Address } from "./address.js";
import { watchConnection } from "./connection.js";
import { FocusKeeper } from "./focus.js";
import { Store } from "./store.js";

/** @typedef {{session: string, seen: number}} TabReceipt `seen` is the last message acted on. */
/** @typedef {TabReceipt & {awaited: string}} Waiting The run needs this game from the copy. */
/** @typedef {{index: Index, files: Files, seen: number}} Copy */
/** @typedef {TabReceipt & Screen & Copy & {atRisk: boolean}} Ready */

const REPEAT_AFTER = 3000;
const LARGE_MESSAGE = 20_000;

class Tab {
  /** @type {{kind: string, number: number}[]} Those that no run has acknowledged yet. */
  messages = [];
  count = 0;
  sentAt = 0;
  focusKeeper = new FocusKeeper();
  /** The number of the message that hands the old copy to Python. */
  restoring = 0;
  store = new Store();
  flushing = Promise.resolve();
  atRisk = false;
  isFull = false;

  /** @param {Component<Waiting | Ready>} component */
  constructor({ data, setStateValue }) {
    this.session = data.session;
    this.setStateValue = setStateValue;
    this.address = new Address((place) => this.say("returned", { place }));
    watchConnection(() => this.say("awake"));
    addEventListener("beforeunload", (event) => {
      if (this.atRisk || !(this.store.isSaved || this.isFull)) event.preventDefault();
    });
    const awaited = "awaited" in data ? [data.awaited.split(".")[0]] : [];
    this.loading = this.store.load(awaited).then((copy) => {
      const hasAny = copy.index || Object.keys(copy.files).length;
      if (hasAny || awaited.length) this.restoring = this.say("restore", copy);
    });
  }

  /**
   * Sends a message, and returns its number.
   * @param {string} kind
   */
  say(kind, content = {}) {
    this.messages.push({ ...content, kind, number: ++this.count });
    this.send();
    return this.count;
  }

  send() {
    this.sentAt = Date.now();
    this.setStateValue("messages", [...this.messages]);
  }

  /** @param {Component<Waiting | Ready>} component */
  receive({ data, setStateValue }) {
    this.setStateValue = setStateValue;
    if (data.session !== this.session) {
      // The server has forgotten this tab. The address and the copy have not.
      this.atRisk = false;
      this.flushing.then(() => location.reload());
      return;
    }
    const heard = this.messages.filter((message) => message.number <= data.seen);
    this.messages = this.messages.filter((message) => message.number > data.seen);
    // Streamlit sends a component's last value with every click, so a large one is replaced.
    if (heard.some((message) => JSON.stringify(message).length > LARGE_MESSAGE)) this.say("tidy");
    else if (this.messages.length && Date.now() - this.sentAt > REPEAT_AFTER) this.send();
    if ("awaited" in data) return;
    if (!this.messages.some((message) => message.kind === "returned")) this.address.show(data);
    this.atRisk = data.atRisk;
    this.keep(data);
  }

  /** @param {Copy} copy */
  async keep({ index, files, seen }) {
    await this.loading;
    // A run that has not heard of the old copy yet must not replace it.
    if (seen < this.restoring || this.isFull) return;
    this.store.take(index, files);
    const flushing = this.flushing = this.flushing.then(() => this.store.flush()).catch((error) => {
      console.warn("The database of this browser took no files.", error);
    });
    await flushing;
    if (flushing !== this.flushing || this.store.isSaved) return;
    const names = this.store.missing();
    this.isFull = !names.length;
    this.say(this.isFull ? "full" : "missing", { names });
  }
}

/** @type {Tab | undefined} The component is mounted afresh on each page, but the tab stays. */
let tab;

/** @param {Component<Waiting | Ready>} component */
export default function (component) {
  tab ??= new Tab(component);
  tab.receive(component);
}

/** @param {Component<Copy>} component */
export function storeCopy({ data }) {
  tab?.keep(data);
}
