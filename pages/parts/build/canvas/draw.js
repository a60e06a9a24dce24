// The market as SVG. Names only ever go in as text content or attribute values.

const TOP = 62;
const MOST_LABELS = 14;

function shape(parent, tag, attributes, words) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (words !== undefined) element.textContent = words;
  parent.append(element);
  return element;
}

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
    this.spots = [];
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

  label({ x1, y1, x2, y2, words }, item) {
    if (this.market.edges.length > MOST_LABELS) return;
    const width = 10 + 6.6 * words.length;
    const spot = [0.5, 0.3, 0.7, 0.4, 0.6, 0.2, 0.8]
      .map((t) => ({ x: x1 + t * (x2 - x1), y: y1 + t * (y2 - y1), width }))
      .find((a) => this.spots.every((b) => Math.abs(a.y - b.y) > 21 || Math.abs(a.x - b.x) > (width + b.width) / 2));
    if (!spot) return;
    this.spots.push(spot);
    const group = this.group(item, "edge", "", -1);
    shape(group, "rect", { x: spot.x - width / 2, y: spot.y - 10, width, height: 20, rx: 4 });
    shape(group, "text", { x: spot.x, y: spot.y }, words);
  }

  marker(group, side, y) {
    const x = this.x(side);
    shape(group, "circle", { cx: x, cy: y, r: this.pitch / 2 - 2, class: "reach" });
    if (side === "medium") shape(group, "rect", { x: x - 14, y: y - 14, width: 28, height: 28, rx: 3, class: "shape" });
    else shape(group, "circle", { cx: x, cy: y, r: 14, class: "shape" });
  }

  column(side) {
    const [x, left] = [this.x(side), side === "medium"];
    const room = Math.max(Math.floor((this.width * 0.24 - 24) / 7.6), 4);
    const fit = (words) => ([...words].length > room ? [...words].slice(0, room - 1).join("") + "…" : words);
    shape(this.svg, "text", { x, y: 20, class: "caption" }, left ? "Media" : "Customers");
    this.market[side].forEach((node, row) => {
      const extra = node.category || (node.size && String(node.size) !== "1" ? `size ${node.size}` : "");
      const group = this.group({ side, name: node.name }, `node ${side}`, `${side} ${node.name}`);
      const place = { x: x + (left ? -22 : 22), "text-anchor": left ? "end" : "start" };
      shape(group, "title", {}, `${node.name} ${extra}`);
      this.marker(group, side, this.y(row));
      shape(group, "text", { ...place, y: this.y(row) - (extra ? 8 : 0) }, fit(node.name));
      if (extra) shape(group, "text", { ...place, y: this.y(row) + 9, opacity: 0.75 }, fit(extra));
    });
    const adder = this.group({ adds: side }, "adder", `add a ${side}`);
    const y = this.y(this.market[side].length);
    this.marker(adder, side, y);
    shape(adder, "text", { x, y }, "+");
  }
}
