// The small form that edits one node or edge in place.

/** @import { Canvas } from "./canvas.js" */
/** @import { EdgeItem, Edit, NodeItem } from "./edits.js" */
import { button, html, set } from "../../../../sbag_core/views/board/web/dom.js";
import { sameEdge } from "./edits.js";

export class ItemForm {
  /** @type {NodeItem | EdgeItem | null} What is being edited. */
  item = null;
  /** @type {Edit & {op: "link"} | null} The edit that would make the edge, if it is new. */
  draft = null;
  /** @type {{input: HTMLInputElement, initial: string}[]} */
  fields = [];

  /**
   * @param {HTMLFormElement} form
   * @param {Canvas} canvas It gives the form its market, and takes its edits.
   */
  constructor(form, canvas) {
    this.form = form;
    this.canvas = canvas;
    form.onsubmit = (event) => {
      event.preventDefault();
      this.close({ refocus: true });
    };
    form.onkeydown = (event) => {
      event.stopPropagation();
      if (event.key === "Escape") this.close({ save: false, refocus: true });
    };
    // Leaving the form keeps what was typed.
    form.addEventListener("focusout", ({ relatedTarget }) => {
      const staysInside = relatedTarget instanceof Node && form.contains(relatedTarget);
      if (!staysInside && document.hasFocus()) this.close();
    });
  }

  /**
   * @param {NodeItem | EdgeItem} item
   * @param {ItemForm["draft"]} draft
   */
  open(item, draft = null) {
    this.close();
    this.draft = draft;
    this.canvas.render();
    const { drawing, svg } = this.canvas;
    this.form.replaceChildren();
    this.fields = [];
    let y;
    if ("side" in item) {
      const node = drawing.market[item.side][drawing.rowOf(item)];
      if (!node) return;
      this.addField("name", "Name", node.name);
      if (item.side === "medium") this.addField("category", "Category", node.category ?? "");
      else this.addField("size", "Size", node.size ?? 1);
      y = drawing.y(drawing.rowOf(item));
    } else {
      const edge = drawing.market.edges.find((other) => sameEdge(other, item));
      if (!edge) return;
      this.addField("p", "Reach (p)", edge.p ?? "");
      this.addField("p_recapture", "Recapture", edge.p_recapture ?? "");
      const { y1, y2 } = drawing.lineOf(item);
      y = (y1 + y2) / 2;
    }
    const done = set(html(this.form, "button", "", "Done"), { type: "submit" });
    const remove = button(this.form, "Delete", () => {
      this.close({ save: false });
      if (!draft) this.canvas.remove(item);
    });
    // Safari does not focus a pressed button, which would close the form before the click.
    done.onpointerdown = remove.onpointerdown = (event) => event.preventDefault();

    const fitsBelow = y + 135 < svg.clientHeight;
    this.form.style.top = `${fitsBelow ? y + 22 : y - 130}px`;
    this.form.hidden = false;
    this.item = item;
    this.canvas.render();
    this.fields[0].input.focus({ preventScroll: true });
    this.fields[0].input.select();
  }

  /**
   * @param {string} name
   * @param {string} label
   * @param {string | number} value
   */
  addField(name, label, value) {
    const input = html(html(this.form, "label", "", label), "input");
    set(input, { name, value, autocomplete: "off" });
    this.fields.push({ input, initial: input.value });
  }

  close({ save = true, refocus = false } = {}) {
    const { draft } = this;
    let { item } = this;
    if (!item) return;
    this.item = null;
    this.draft = null;
    this.form.hidden = true;
    const changed = this.fields.filter(({ input, initial }) => input.value !== initial);
    const to = Object.fromEntries(changed.map(({ input }) => [input.name, input.value.trim()]));
    // One edit for the whole form, and so one undo. Python keeps the good values beside a bad one.
    if (save && changed.length && "side" in item) {
      this.canvas.log.send({ op: "change", ...item, to });
      item = { ...item, name: to.name || item.name };
    } else if (save && (draft || changed.length) && "medium" in item) {
      this.canvas.log.send({ op: "link", ...item, ...draft, ...to });
    } else if (draft) {
      item = { side: "medium", name: draft.medium };
    }
    this.canvas.render();
    if (refocus) this.canvas.drawing.focus(item);
  }
}
