// One browser tab's conversation with its session on the server, and the component's entry point.

/** @import { Component } from "../component.js" */
/** @import { Screen } from "./address.js" */
/** @import { Files, Index } from "./store.js" */
import { Outbox } from "../component.js";
import { Address } from "./address.js";
import { watchConnection } from "./connection.js";
import { FocusKeeper } from "./focus.js";
import { Store } from "./store.js";

/** @typedef {{session: string, awaited: string}} Waiting The run needs this game from the copy. */
/** @typedef {{index: Index, files: Files, seen: number}} Copy */
/** @typedef {Screen & Copy & {session: string, atRisk: boolean}} Ready */

const LARGE_MESSAGE = 20_000;

class Tab {
  focusKeeper = new FocusKeeper();
  /** The number of the message that hands the old copy to Python. */
  restoring = 0;
  store = new Store();
  flushing = Promise.resolve();
  atRisk = false;
  isFull = false;

  /** @param {Component<Waiting | Ready>} component */
  constructor(component) {
    const { data } = component;
    this.session = data.session;
    /** @type {Outbox<Waiting | Ready, {kind: string}>} */
    this.outbox = new Outbox(component);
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
    return this.outbox.send({ ...content, kind });
  }

  /** @param {Component<Waiting | Ready>} component */
  receive(component) {
    const { data } = component, { outbox } = this;
    if (data.session !== this.session) {
      // The server has forgotten this tab. The address and the copy have not.
      this.atRisk = false;
      this.flushing.then(() => location.reload());
      return;
    }
    const heard = outbox.unseen.filter((message) => message.number <= data.seen);
    const isNewPage = component.parentElement !== outbox.component.parentElement;
    outbox.receive(component);
    // Streamlit sends a component's last value with every click, so a large one is replaced.
    if (heard.some((message) => JSON.stringify(message).length > LARGE_MESSAGE)) this.say("tidy");
    // What was said to the last page, as on Back, may never have arrived.
    else if (isNewPage && outbox.unseen.length) outbox.repeat();
    if ("awaited" in data) return;
    if (!outbox.unseen.some((message) => message.kind === "returned")) this.address.show(data);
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
