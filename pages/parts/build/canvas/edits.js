// The log of edits that Python has not acknowledged yet, and the market as it will be after them.
// That forecast only keeps the drawing instant: Python's answer always replaces it.

/** @import { Component } from "../../widgets/types.js" */

/** @typedef {"medium" | "customer"} NodeSide */
/** @typedef {{name: string, category?: string, size?: string | number}} NodeData */
/** @typedef {{side: NodeSide, name: string}} NodeItem */
/** @typedef {{medium: string, customer: string}} EdgeItem */
/** @typedef {EdgeItem & {p?: string, p_recapture?: string}} EdgeData */
/** @typedef {{medium: NodeData[], customer: NodeData[], edges: EdgeData[]}} Market */

/**
 * @typedef {{op: "undo"} | {op: "redo"}
 *   | {op: "add"} & NodeItem
 *   | {op: "remove"} & NodeItem
 *   | {op: "move", place: number} & NodeItem
 *   | {op: "change", to: Partial<NodeData>} & NodeItem
 *   | {op: "link"} & EdgeData
 *   | {op: "unlink"} & EdgeItem} Edit
 */

/**
 * @typedef {object} CanvasProps
 * @property {Market} market
 * @property {Record<string, number>} seen For each author, the last edit that Python applied.
 * @property {string} problem
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {Record<string, string>} colours
 */

/** @type {(a: EdgeItem, b: EdgeItem) => boolean} */
export const sameEdge = (a, b) => a.medium === b.medium && a.customer === b.customer;

/**
 * Applies an edit to `market`, in place.
 * @param {Market} market
 * @param {Edit} edit
 */
function forecast(market, edit) {
  if (edit.op === "undo" || edit.op === "redo") return;
  if (edit.op === "link") {
    const old = market.edges.find((edge) => sameEdge(edge, edit));
    if (old) Object.assign(old, edit);
    else market.edges.push({ ...edit });
    return;
  }
  if (edit.op === "unlink") {
    market.edges = market.edges.filter((edge) => !sameEdge(edge, edit));
    return;
  }
  const nodes = market[edit.side];
  const place = nodes.findIndex((node) => node.name === edit.name);
  if (edit.op === "add") nodes.push({ name: edit.name });
  if (place < 0) return;
  if (edit.op === "change") {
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

export class EditLog {
  author = Math.random().toString(36).slice(2);
  count = 0;
  /** @type {(Edit & {number: number})[]} */
  edits = [];

  /** @param {Component<CanvasProps>} component */
  constructor(component) {
    this.component = component;
  }

  /** @param {Component<CanvasProps>} component */
  receive(component) {
    this.component = component;
    this.edits = this.edits.filter((edit) => edit.number > (component.data.seen[this.author] ?? 0));
  }

  /** @param {Edit} edit */
  add(edit) {
    this.edits.push({ ...edit, number: ++this.count });
    this.component.setStateValue("log", { author: this.author, edits: [...this.edits] });
  }

  /**
   * The market after the edits in the log, and after `draft` if there is one.
   * @param {Edit | null} draft
   */
  market(draft) {
    const market = structuredClone(this.component.data.market);
    for (const edit of this.edits) forecast(market, edit);
    if (draft) forecast(market, draft);
    return market;
  }
}
