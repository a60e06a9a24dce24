// The market being edited, as SVG. The shapes are the board's: see board/web/graph.js.

const TOP = 62;
const MOST_LABELS = 14;

// An item is a node {side, name}, an edge {medium, customer} or an adder {adds}.
const keyOf = (item) => JSON.stringify([item.side, item.name, item.medium, item.customer, item.adds]);

class Drawing {
  constructor(svg) {
    this.svg = svg;
  }

  x(side) {
    return this.width * (side === "medium" ? 0.24 : 0.76);
  }

  // Rows keep their place while nodes are added, so that a quick hand does not miss.
  y(row) {
    return TOP + row * this.pitch;
  }

  row(y) {
    return Math.round((y - TOP) / this.pitch);
  }

  at(side, name) {
    return [this.x(side), this.y(this.market[side].findIndex((node) => node.name === name))];
  }

  itemOf(element) {
    return this.items.get(element?.closest?.("[tabindex]"));
  }

  focus(item) {
    for (const [element, own] of this.items) {
      if (keyOf(own) === keyOf(item)) element.focus({ preventScroll: true });
    }
  }

  draw(market, chosen) {
    // An answer that only confirms the forecast must not disturb the focus or a screen reader.
    const picture = JSON.stringify([
      market.medium.map((node) => [node.name, node.category || ""]),
      market.customer.map((node) => [node.name, `${node.size || 1}`]),
      market.edges.map((edge) => [edge.medium, edge.customer, `${edge.p}`, `${edge.p_recapture}`]),
      chosen,
      this.svg.clientWidth,
    ]);
    this.band?.setAttribute("visibility", "hidden");
    if (picture === this.picture) return;
    this.picture = picture;
    const focused = this.items && this.itemOf(this.svg.getRootNode().activeElement);
    const rows = Math.max(market.medium.length, market.customer.length) + 1;
    Object.assign(this, { market, chosen, items: new Map(), width: this.svg.clientWidth || 500 });
    this.pitch = rows <= 7 ? 60 : 38;
    this.svg.setAttribute("height", Math.max(460, this.y(rows) - 22));
    this.svg.replaceChildren();
    this.labels = new EdgeLabels(13);
    const labels = [];
    for (const edge of market.edges) labels.push(this.edge(edge));
    // Labels are raised above every line; each stays with its own edge for clicks.
    for (const [label, item] of labels) this.label(label, item);
    for (const side of ["medium", "customer"]) this.column(side);
    this.band = shape(this.svg, "line", { class: "band" });
    if (focused) this.focus(focused);
  }

  group(item, kind, description, tabindex = 0) {
    const chosen = this.chosen && keyOf(this.chosen) === keyOf(item) ? " chosen" : "";
    const role = description ? { role: "button", "aria-label": description } : { "aria-hidden": true };
    const group = shape(this.svg, "g", { class: kind + chosen, tabindex, ...role });
    this.items.set(group, item);
    return group;
  }

  edge({ medium, customer, p, p_recapture }) {
    const [[x1, y1], [x2, y2]] = [this.at("medium", medium), this.at("customer", customer)];
    const description = `edge from ${medium} to ${customer}, p ${p}, recapture ${p_recapture}`;
    const group = this.group({ medium, customer }, "edge", description);
    shape(group, "title", {}, description);
    shape(group, "line", { x1, y1, x2, y2, class: "reach" });
    shape(group, "line", { x1, y1, x2, y2 });
    return [{ x1, y1, x2, y2, words: `${p}, ${p_recapture}` }, { medium, customer }];
  }

  label(line, item) {
    const spot = this.market.edges.length <= MOST_LABELS && this.labels.place(line, line.words);
    if (spot) this.labels.draw(this.group(item, "edge", "", -1), spot);
  }

  marker(group, side, y) {
    const x = this.x(side);
    shape(group, "circle", { cx: x, cy: y, r: this.pitch / 2 - 2, class: "reach" });
    nodeShape(group, side, x, y, 14, { class: "shape" });
  }

  column(side) {
    const [x, left] = [this.x(side), side === "medium"];
    const room = Math.max(Math.floor((this.width * 0.24 - 24) / 7.6), 4);
    shape(this.svg, "text", { x, y: 20, class: "caption" }, left ? "Media" : "Customers");
    this.market[side].forEach((node, row) => {
      const extra = node.category || (node.size && String(node.size) !== "1" ? `size ${node.size}` : "");
      const group = this.group({ side, name: node.name }, `node ${side}`, `${side} ${node.name}`);
      const place = { x: x + (left ? -22 : 22), "text-anchor": left ? "end" : "start" };
      shape(group, "title", {}, `${node.name} ${extra}`);
      this.marker(group, side, this.y(row));
      shape(group, "text", { ...place, y: this.y(row) - (extra ? 8 : 0) }, fitted(node.name, room));
      if (extra) shape(group, "text", { ...place, y: this.y(row) + 9, opacity: 0.75 }, fitted(extra, room));
    });
    const adder = this.group({ adds: side }, "adder", `add a ${side}`);
    const y = this.y(this.market[side].length);
    this.marker(adder, side, y);
    shape(adder, "text", { x, y }, "+");
  }
}
