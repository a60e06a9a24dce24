// One browser tab's conversation with its session on the server, and the component's entry point.

/** @import { Component } from "../widgets/types.js" */
/** @import { Screen } from "./address.js" */
/** @import { Files, Index } from "./store.js" */
import { Address } from "./address.js";
import { watchConnection } from "./connection.js";
import { FocusKeeper } from "./focus.js";
import { loadCopy, saveCopy } from "./store.js";

/** @typedef {{session: string, seen: number}} TabReceipt `seen` is the last message acted on. */
/** @typedef {TabReceipt & {awaited: string}} Waiting The run needs this market from the copy. */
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
  /** How many large markets are being stored. They have no other copy, in the address. */
  saving = 0;
  atRisk = false;
  cannotStore = false;

  /** @param {Component<Waiting | Ready>} component */
  constructor({ data, setStateValue }) {
    this.session = data.session;
    this.setStateValue = setStateValue;
    this.address = new Address((place) => this.say("returned", { place }));
    watchConnection(() => this.say("awake"));
    addEventListener("beforeunload", (event) => {
      if (this.atRisk || this.saving) event.preventDefault();
    });
    const awaited = "awaited" in data ? [data.awaited.split(".")[0]] : [];
    /** Work on the copy happens in the order of the runs that asked for it. */
    this.queue = loadCopy(awaited).then((copy) => {
      if (copy.index || awaited.length) this.restoring = this.say("restore", copy);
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
      this.queue.then(() => location.reload());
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
    const urgent = data.query.includes("unsaved=") && Object.keys(data.files).length ? 1 : 0;
    this.saving += urgent;
    this.queue = this.queue.then(() => this.store(data)).finally(() => (this.saving -= urgent));
  }

  /** @param {Copy} copy */
  async store({ index, files, seen }) {
    // A run that has not heard of the old copy yet must not replace it.
    if (seen < this.restoring || this.cannotStore) return;
    try {
      const names = await saveCopy(index, files);
      if (names.length) this.say("missing", { names });
    } catch (error) {
      console.warn("The work could not be kept in this browser.", error);
      this.cannotStore = true;
      this.say("full");
    }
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
  if (tab) tab.queue = tab.queue.then(() => tab?.store(data));
}
