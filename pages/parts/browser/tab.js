// One browser tab's conversation with its session on the server, and the component's entry point.

const REPEAT_AFTER = 3000;

class Tab {
  messages = [];
  count = 0;
  shelf = new Shelf();
  focus = new Focus();
  // Work on the shelf happens in the order of the runs that asked for it.
  queue = Promise.resolve();
  saving = 0;

  constructor({ session, awaited }) {
    this.session = session;
    this.address = new Address((place) => this.say({ kind: "returned", place }));
    watchConnection(() => this.say({ kind: "awake" }));
    addEventListener("beforeunload", (event) => {
      if (this.atRisk || this.saving) event.preventDefault();
    });
    this.queue = this.shelf.load(awaited ? [awaited.split(".")[0]] : []).then((copy) => {
      if (copy.index || awaited) this.restoring = this.say({ kind: "restore", ...copy });
    });
  }

  say(message) {
    this.messages.push({ ...message, number: ++this.count });
    this.send();
    return this.count;
  }

  send() {
    this.sentAt = Date.now();
    this.setStateValue("messages", [...this.messages]);
  }

  receive({ data, setStateValue }) {
    this.setStateValue = setStateValue;
    if (data.session !== this.session) {
      // The server has forgotten this tab. The address and the shelf have not.
      this.atRisk = false;
      this.queue.then(() => location.reload());
      return;
    }
    const heard = this.messages.filter((message) => message.number <= data.seen);
    this.messages = this.messages.filter((message) => message.number > data.seen);
    // Streamlit sends a component's last value with every click, so a large one is replaced.
    if (heard.some((message) => JSON.stringify(message).length > 20_000)) this.say({ kind: "tidy" });
    else if (this.messages.length && Date.now() - this.sentAt > REPEAT_AFTER) this.send();
    if (data.awaited) return;
    if (!this.messages.some((message) => message.kind === "returned")) this.address.show(data);
    this.atRisk = data.atRisk;
    // Only a large market has no other copy, in the address, while it is being written.
    const urgent = data.query.includes("unsaved=") && Object.keys(data.files).length ? 1 : 0;
    this.saving += urgent;
    this.queue = this.queue.then(() => this.keep(data)).finally(() => (this.saving -= urgent));
  }

  async keep({ index, files, seen }) {
    // A run that has not heard of the old copy yet must not replace it.
    if (seen < (this.restoring ?? 0) || this.full) return;
    try {
      const names = await this.shelf.save(index, files);
      if (names.length) this.say({ kind: "missing", names });
    } catch (error) {
      console.warn("The work could not be kept in this browser.", error);
      this.full = true;
      this.say({ kind: "full" });
    }
  }
}

export default function (component) {
  // The component may be mounted afresh on another page, but the tab stays the same.
  window.sbagTab ??= new Tab(component.data);
  window.sbagTab.receive(component);
}
