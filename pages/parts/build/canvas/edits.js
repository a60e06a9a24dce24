// The market as it will be after the edits that Python has not seen yet. That forecast only keeps
// the drawing instant: Python's answer always replaces it.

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

/** @type {(a: EdgeItem, b: EdgeItem) => boolean} */
export const sameEdge = (a, b) => a.medium === b.medium && a.customer === b.customer;

/**
 * Applies an edit to `market`, in place.
 * @param {Market} market
 * @param {Edit} edit
 */
export function forecast(market, edit) {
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
