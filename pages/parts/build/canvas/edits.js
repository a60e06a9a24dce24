// The log of edits that Python has not acknowledged yet, and the market as it will be after them.
// That forecast only keeps the drawing instant: Python's answer always replaces it.

const OTHER = { medium: "customer", customer: "medium" };
const sameEdge = (a, b) => a.medium === b.medium && a.customer === b.customer;

function forecast(market, edit) {
  const nodes = market[edit.side] ?? [];
  const place = nodes.findIndex((node) => node.name === edit.name);
  if (edit.op === "add") {
    nodes.push({ name: edit.name });
  } else if (edit.op === "link") {
    const old = market.edges.find((edge) => sameEdge(edge, edit));
    if (old) Object.assign(old, edit);
    else market.edges.push({ ...edit });
  } else if (edit.op === "unlink") {
    market.edges = market.edges.filter((edge) => !sameEdge(edge, edit));
  } else if (place < 0) {
    return;
  } else if (edit.op === "change") {
    Object.assign(nodes[place], edit.to);
    for (const edge of market.edges) {
      if (edge[edit.side] === edit.name) edge[edit.side] = nodes[place].name;
    }
  } else if (edit.op === "move") {
    nodes.splice(edit.place, 0, ...nodes.splice(place, 1));
  } else if (edit.op === "remove") {
    nodes.splice(place, 1);
    market.edges = market.edges.filter((edge) => edge[edit.side] !== edit.name);
  }
}

class EditLog {
  author = Math.random().toString(36).slice(2);
  count = 0;
  edits = [];

  receive({ data, setStateValue }) {
    this.data = data;
    this.send = setStateValue;
    this.edits = this.edits.filter((edit) => edit.number > (data.seen[this.author] ?? 0));
  }

  add(edit) {
    this.edits.push({ ...edit, number: ++this.count });
    this.send("log", { author: this.author, edits: [...this.edits] });
  }

  market(draft) {
    const market = structuredClone(this.data.market);
    for (const edit of draft ? [...this.edits, draft] : this.edits) forecast(market, edit);
    return market;
  }
}
