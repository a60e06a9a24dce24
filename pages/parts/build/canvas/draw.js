// The market being edited, as SVG. The shapes are the board's.

/** @import { EdgeData, EdgeItem, Market, NodeItem, NodeSide } from "./edits.js" */
import { set, shape } from "../../../../sbag_core/views/board/web/dom.js";
import {
  drawLabel,
  EdgeLabels,
  fitted,
  LETTER,
  nodeShape,
} from "../../../../sbag_core/views/board/web/graph.js";

/** @typedef {NodeItem | EdgeItem | {adds: NodeSide}} Item A node, an edge, or a button that adds. */

const TOP = 70;
const MOST_LABELS = 14;
/** On a narrower canvas, a name has more room above its node than beside it. */
const NARROW = 480;

/** @type {(item: Item | null) => string} */
const keyOf = (item) => JSON.stringify(item, ["side", "name", "medium", "customer", "adds"]);

export class Drawing {
  /** @type {Market} */
  market = { medium: [], customer: [], edges: [] };
  /** @type {Map<SVGElement, Item>} */
  items = new Map();
  /** @type {Item | null} */
  chosen = null;
  /** @type {SVGElement | null} The line that follows a drag. */
  dragLine = null;
  /** All that the drawing shows, as text. */
  shown = "";
  width = 0;
  /** The distance between two rows. */
  pitch = 60;
  fontSize = 16;

  /** @param {SVGElement} svg */
  constructor(svg) {
    this.svg = svg;
  }

  /** @param {NodeSide} side */
  x(side) {
    return this.width * (side === "medium" ? 0.24 : 0.76);
  }

  /**
   * Rows keep their place while nodes are added, so that a quick hand does not miss.
   * @param {number} row
   */
  y(row) {
    return TOP + row * this.pitch;
  }

  /** @param {number} y */
  rowAt(y) {
    return Math.round((y - TOP) / this.pitch);
  }

  /** @param {NodeItem} node */
  rowOf({ side, name }) {
    return this.market[side].findIndex((node) => node.name === name);
  }

  /**
   * @param {NodeSide} side
   * @param {number} row
   * @returns {NodeItem | null}
   */
  nodeAt(side, row) {
    const node = this.market[side][row];
    return node ? { side, name: node.name } : null;
  }

  /** @param {EdgeItem} edge */
  lineOf({ medium, customer }) {
    return {
      x1: this.x("medium"),
      y1: this.y(this.rowOf({ side: "medium", name: medium })),
      x2: this.x("customer"),
      y2: this.y(this.rowOf({ side: "customer", name: customer })),
    };
  }

  /**
   * The item that an element is part of, or null.
   * @param {EventTarget | null} element
   */
  itemOf(element) {
    const group = element instanceof Element ? element.closest("[tabindex]") : null;
    return (group instanceof SVGElement && this.items.get(group)) || null;
  }

  /** @param {Item} item */
  focus(item) {
    for (const [element, own] of this.items) {
      if (keyOf(own) === keyOf(item)) element.focus({ preventScroll: true });
    }
  }

  /**
   * Shows the line from a node to the pointer.
   * @param {NodeItem} node
   * @param {number} x2
   * @param {number} y2
   */
  showDrag(node, x2, y2) {
    this.dragLine ??= shape(this.svg, "line", { class: "band" });
    set(this.dragLine, { x1: this.x(node.side), y1: this.y(this.rowOf(node)), x2, y2 });
  }

  /**
   * @param {Market} market
   * @param {Item | null} chosen
   */
  draw(market, chosen) {
    this.dragLine?.remove();
    this.dragLine = null;
    // An answer that only confirms the forecast must not disturb the focus or a screen reader.
    const shown = JSON.stringify([
      market.medium.map((node) => [node.name, node.category || ""]),
      market.customer.map((node) => [node.name, `${node.size || 1}`]),
      market.edges.map((edge) => [edge.medium, edge.customer, `${edge.p}`, `${edge.p_recapture}`]),
      chosen,
      this.svg.clientWidth,
    ]);
    if (shown === this.shown) return;
    const focused = this.itemOf(this.svg.querySelector(":focus"));
    const rows = Math.max(market.medium.length, market.customer.length) + 1;
    this.shown = shown;
    this.market = market;
    this.chosen = chosen;
    this.items = new Map();
    this.width = this.svg.clientWidth || 500;
    this.fontSize = parseFloat(getComputedStyle(this.svg).fontSize) || 16;
    this.pitch = rows <= 7 || this.width < NARROW ? 60 : 38;
    set(this.svg, { height: Math.max(460, this.y(rows) - 22) }).replaceChildren();
    for (const edge of market.edges) this.drawEdge(edge);
    if (market.edges.length <= MOST_LABELS) this.drawLabels();
    this.drawColumn("medium");
    this.drawColumn("customer");
    if (focused) this.focus(focused);
  }

  /**
   * Adds the group that holds an item's shapes. Without a description, only the pointer reaches it.
   * @param {Item} item
   * @param {string} className
   */
  addGroup(item, className, description = "") {
    const group = shape(this.svg, "g", { class: className });
    group.classList.toggle("chosen", keyOf(this.chosen) === keyOf(item));
    if (description) set(group, { tabindex: 0, role: "button", "aria-label": description });
    else set(group, { tabindex: -1, "aria-hidden": true });
    this.items.set(group, item);
    return group;
  }

  /** @param {EdgeData} edge */
  drawEdge({ medium, customer, p, p_recapture }) {
    const line = this.lineOf({ medium, customer });
    const description = `edge from ${medium} to ${customer}, p ${p}, recapture ${p_recapture}`;
    const group = this.addGroup({ medium, customer }, "edge", description);
    shape(group, "title", {}, description);
    shape(group, "line", { ...line, class: "reach" });
    shape(group, "line", line);
  }

  /** Labels are drawn above every line. A click on one counts as a click on its edge. */
  drawLabels() {
    const labels = new EdgeLabels(this.fontSize);
    for (const { medium, customer, p, p_recapture } of this.market.edges) {
      const label = labels.place(this.lineOf({ medium, customer }), `${p}, ${p_recapture}`);
      if (label) drawLabel(this.addGroup({ medium, customer }, "edge"), label);
    }
  }

  /**
   * @param {SVGElement} group
   * @param {NodeSide} side
   * @param {number} y
   */
  drawNode(group, side, y) {
    const x = this.x(side);
    shape(group, "circle", { cx: x, cy: y, r: this.pitch / 2 - 2, class: "reach" });
    nodeShape(group, side, x, y, 14, "shape");
  }

  /** @param {NodeSide} side */
  drawColumn(side) {
    const [x, isLeft] = [this.x(side), side === "medium"];
    const isNarrow = this.width < NARROW;
    const pixels = isNarrow ? this.width / 2 - 10 : this.width * 0.24 - 24;
    const room = Math.max(Math.floor(pixels / (LETTER * this.fontSize)), 4);
    const beside = { x: x + (isLeft ? -22 : 22), "text-anchor": isLeft ? "end" : "start" };
    const above = { x: isLeft ? 6 : this.width - 6, "text-anchor": isLeft ? "start" : "end" };
    shape(this.svg, "text", { x, y: 20, class: "caption" }, isLeft ? "Media" : "Customers");
    this.market[side].forEach(({ name, category, size }, row) => {
      const y = this.y(row);
      const extra = category || (size && String(size) !== "1" ? `(${size})` : "");
      const group = this.addGroup({ side, name }, `node ${side}`, `${side} ${name}`);
      shape(group, "title", {}, `${name} ${extra}`);
      this.drawNode(group, side, y);
      if (isNarrow) {
        shape(group, "text", { ...above, y: y - 25 }, fitted(`${name} ${extra}`.trim(), room));
        return;
      }
      shape(group, "text", { ...beside, y: y - (extra ? 8 : 0) }, fitted(name, room));
      if (extra) shape(group, "text", { ...beside, y: y + 9, opacity: 0.75 }, fitted(extra, room));
    });
    const adder = this.addGroup({ adds: side }, "adder", `add a ${side}`);
    const y = this.y(this.market[side].length);
    this.drawNode(adder, side, y);
    shape(adder, "text", { x, y }, "+");
  }
}
