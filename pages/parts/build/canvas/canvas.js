// Pointer and keyboard handling, and the component's entry point.

/** @import { Component } from "../../component.js" */
/** @import { Item } from "./draw.js" */
/** @import { EdgeItem, Edit, Market, NodeItem, NodeSide } from "./edits.js" */
import { find } from "../../../../sbag_core/views/board/web/dom.js";
import { Outbox } from "../../component.js";
import { Drawing } from "./draw.js";
import { forecast, sameEdge } from "./edits.js";
import { ItemForm } from "./form.js";

/**
 * @typedef {object} Press A pointer that is down.
 * @property {Item | null} item
 * @property {number} x
 * @property {number} y
 * @property {boolean} closesForm
 * @property {boolean} [isDrag]
 * @property {boolean} [isRepeat] Whether it is the second of a double click.
 */

const DRAG_PIXELS = 6;
/** @type {WeakMap<HTMLElement, Canvas>} */
const canvases = new WeakMap();

/** On a phone the sidebar lies over the page, and a tap beside it only means "close it". */
function menuIsOpen() {
  if (document.querySelector('[aria-haspopup][aria-expanded="true"]')) return true;
  const sidebar = document.querySelector('[data-testid="stSidebar"][data-collapsed="false"]');
  const main = document.querySelector('[data-testid="stMain"]');
  if (!sidebar || !main) return false;
  return sidebar.getBoundingClientRect().right > main.getBoundingClientRect().left + 20;
}

export class Canvas {
  /** @type {Press | null} */
  pressed = null;
  /** @type {NodeItem | null} The first end of an edge that is being made with the keys. */
  from = null;

  /**
   * @param {HTMLElement} root
   * @param {Component<{market: Market}>} component
   */
  constructor(root, component) {
    const svg = find(root, "svg", SVGSVGElement);
    const form = find(root, "form", HTMLFormElement);
    this.root = root;
    this.svg = svg;
    /** @type {Outbox<{market: Market}, Edit>} */
    this.log = new Outbox(component);
    this.drawing = new Drawing(svg);
    /** @type {ItemForm} */
    this.form = new ItemForm(form, this);
    svg.onpointerdown = (event) => this.press(event);
    svg.onpointermove = (event) => this.drag(event);
    svg.onpointerup = (event) => this.release(event);
    svg.onpointercancel = () => this.letGo();
    // Browsers ignore touch-action on the parts of an SVG, so a drag must claim the touch itself.
    svg.addEventListener("touchstart", (event) => {
      if (this.pressed?.item && event.cancelable) event.preventDefault();
    }, { passive: false });
    // A double click counts as one click. Its second would land on whatever the first has put
    // under the pointer: an empty place, or the form's Delete.
    svg.onmousedown = (event) => {
      event.preventDefault();
      if (this.pressed) this.pressed.isRepeat = event.detail > 1;
    };
    form.addEventListener("click", (event) => {
      if (event.detail < 2) return;
      event.preventDefault();
      event.stopPropagation();
    }, true);
    root.onkeydown = (event) => this.key(event);
    this.resizing = new ResizeObserver(() => {
      if (svg.clientWidth !== this.drawing.width) this.render();
    });
  }

  render() {
    const { root, from, form, log } = this;
    const market = structuredClone(log.component.data.market);
    for (const edit of [...log.unseen, form.draft]) if (edit) forecast(market, edit);
    // Redrawing under a finger would end its drag.
    if (!this.pressed) this.drawing.draw(market, form.item ?? from);
    const status = from ? `Connecting \u2068${from.name}\u2069: press C on the other end.` : "";
    find(root, ".status", HTMLElement).textContent = status;
    root.dataset.pending = String(log.unseen.length);
  }

  // The edits

  /** @param {Edit} edit */
  edit(edit) {
    this.log.send(edit);
    this.render();
  }

  /** @param {NodeSide} side */
  add(side) {
    const names = new Set(this.drawing.market[side].map((node) => node.name));
    const letter = side === "medium" ? "u" : "v";
    let number = names.size + 1;
    while (names.has(letter + number)) number += 1;
    this.edit({ op: "add", side, name: letter + number });
  }

  /** @param {NodeItem | EdgeItem} item */
  remove(item) {
    this.edit("side" in item ? { op: "remove", ...item } : { op: "unlink", ...item });
    this.drawing.focus({ adds: "side" in item ? item.side : "medium" });
  }

  /**
   * @param {NodeItem} one
   * @param {NodeItem} other On the other side.
   */
  connect(one, other) {
    const [medium, customer] = one.side === "medium" ? [one, other] : [other, one];
    const edge = { medium: medium.name, customer: customer.name };
    // A new edge is only a draft until its form closes, so that it is one edit, and Escape is none.
    const isNew = !this.drawing.market.edges.some((old) => sameEdge(old, edge));
    this.form.open(edge, isNew ? { op: "link", ...edge, p: "0.5", p_recapture: "0.5" } : null);
  }

  /**
   * @param {NodeItem} node
   * @param {number} row
   */
  move(node, row) {
    const place = Math.max(0, Math.min(row, this.drawing.market[node.side].length - 1));
    if (place !== this.drawing.rowOf(node)) this.edit({ op: "move", ...node, place });
  }

  // The pointer

  /** @param {PointerEvent} event */
  point(event) {
    const box = this.svg.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  }

  /** @param {PointerEvent} event */
  press(event) {
    if (event.button !== 0 || !event.isPrimary || menuIsOpen()) return;
    const item = this.drawing.itemOf(event.target);
    this.pressed = { item, closesForm: Boolean(this.form.item), ...this.point(event) };
    this.svg.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  drag(event) {
    const { pressed } = this;
    if (!pressed) return;
    const { x, y } = this.point(event);
    pressed.isDrag ||= Math.hypot(x - pressed.x, y - pressed.y) > DRAG_PIXELS;
    if (!pressed.isDrag || !pressed.item || !("side" in pressed.item)) return;
    this.form.form.hidden = true;
    this.drawing.showDrag(pressed.item, x, y);
  }

  letGo() {
    this.pressed = null;
    this.render();
  }

  /** @param {PointerEvent} event */
  release(event) {
    if (!this.pressed) return;
    const { drawing, pressed: { item, isDrag, isRepeat, closesForm } } = this;
    const { x, y } = this.point(event);
    const side = x < drawing.width / 2 ? "medium" : "customer";
    const row = drawing.rowAt(y);
    // The open form may rename the very node that was pressed, so find it again by its row.
    const start = item && "side" in item ? { side: item.side, row: drawing.rowOf(item) } : null;
    this.letGo();
    if (isRepeat && !isDrag) return;
    this.form.close();
    const node = start && drawing.nodeAt(start.side, start.row);
    if (isDrag) {
      const end = drawing.nodeAt(side, row);
      if (node?.side === side) this.move(node, row);
      else if (node && end) this.connect(node, end);
    } else if (node) {
      this.form.open(node);
    } else if (item && "medium" in item) {
      this.form.open(item);
    } else if (item ? "adds" in item : !closesForm) {
      this.add(side);
      drawing.focus({ adds: side });
    }
  }

  // The keyboard

  /** @param {KeyboardEvent} event */
  key(event) {
    const item = this.drawing.itemOf(event.target);
    const key = event.key.toLowerCase();
    if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
      this.edit({ op: key === "y" || event.shiftKey ? "redo" : "undo" });
    } else if (!item || event.ctrlKey || event.metaKey) {
      return;
    } else if (key === "enter" || key === " ") {
      if ("adds" in item) this.add(item.adds);
      else this.form.open(item);
    } else if ((key === "delete" || key === "backspace") && !("adds" in item)) {
      this.remove(item);
    } else if (key === "c" && "side" in item) {
      this.markEnd(item);
    } else if (key === "escape") {
      this.from = null;
      this.render();
    } else if (key.startsWith("arrow") && !("medium" in item)) {
      this.arrow(item, key, event.altKey);
    } else {
      return;
    }
    event.preventDefault();
    // Streamlit has shortcuts of its own on plain letters.
    event.stopPropagation();
  }

  /**
   * Takes a node as the first end of a new edge, or as its second.
   * @param {NodeItem} node
   */
  markEnd(node) {
    const { from } = this;
    if (from && from.side !== node.side) {
      this.from = null;
      this.connect(from, node);
    } else {
      this.from = node;
      this.render();
    }
  }

  /**
   * Moves the focus, or with `reorder` the node itself.
   * @param {NodeItem | {adds: NodeSide}} item
   * @param {string} key
   * @param {boolean} reorder
   */
  arrow(item, key, reorder) {
    const { drawing } = this;
    let side = "adds" in item ? item.adds : item.side;
    let row = "adds" in item ? drawing.market[side].length : drawing.rowOf(item);
    if (key === "arrowup") row = Math.max(row - 1, 0);
    if (key === "arrowdown") row += 1;
    if (key === "arrowleft") side = "medium";
    if (key === "arrowright") side = "customer";
    if (!reorder) drawing.focus(drawing.nodeAt(side, row) ?? { adds: side });
    else if ("side" in item) this.move(item, row);
  }
}

/** @param {Component<{market: Market}>} component */
export default function (component) {
  const root = find(component.parentElement, ".canvas", HTMLElement);
  const canvas = canvases.get(root) ?? new Canvas(root, component);
  canvases.set(root, canvas);
  canvas.log.receive(component);
  canvas.render();
  canvas.resizing.observe(canvas.svg);
  return () => canvas.resizing.disconnect();
}
