// Pointer and keyboard handling, and the component's entry point.

const DRAG_PIXELS = 6;
const canvases = new WeakMap();

// On a phone the sidebar lies over the page, and a tap beside it only means "close it".
function menuIsOpen() {
  const sidebar = document.querySelector('[data-testid="stSidebar"][data-collapsed="false"]');
  const main = document.querySelector('[data-testid="stMain"]');
  const covers = sidebar && sidebar.getBoundingClientRect().right > main.getBoundingClientRect().left + 20;
  return Boolean(covers || document.querySelector('[aria-haspopup][aria-expanded="true"]'));
}

class Canvas {
  log = new EditLog();

  constructor(root) {
    this.root = root;
    this.svg = root.querySelector("svg");
    this.drawing = new Drawing(this.svg);
    this.form = new ItemForm(root.querySelector("form"), this);
    this.svg.onpointerdown = (event) => this.press(event);
    this.svg.onpointermove = (event) => this.drag(event);
    this.svg.onpointerup = (event) => this.release(event);
    this.svg.onpointercancel = () => this.letGo();
    // Browsers ignore touch-action on the parts of an SVG, so a drag must claim the touch itself.
    const claim = (event) => this.pressed?.item && event.cancelable && event.preventDefault();
    this.svg.addEventListener("touchstart", claim, { passive: false });
    this.svg.onmousedown = (event) => event.preventDefault();
    root.onkeydown = (event) => this.key(event);
    for (const button of root.querySelectorAll("[data-op]")) {
      button.onclick = () => this.edit({ op: button.dataset.op });
    }
    this.problem = root.querySelector(".problem");
    this.problem.querySelector("button").onclick = () => {
      this.dismissed = this.log.data.problem;
      this.render();
    };
    this.resizing = new ResizeObserver(() => this.svg.clientWidth !== this.drawing.width && this.render());
    this.resizing.observe(this.svg);
  }

  render() {
    const { data, edits } = this.log;
    for (const [name, colour] of Object.entries(data.colours)) this.root.style.setProperty(`--${name}`, colour);
    // Redrawing under a finger would end its drag.
    if (!this.pressed) this.drawing.draw(this.log.market(this.form.draft), this.form.item ?? this.from);
    const status = this.root.querySelector(".status");
    status.textContent = this.from ? `Connecting \u2068${this.from.name}\u2069: press C on the other end.` : "";
    if (edits.length) this.dismissed = null;
    const problem = edits.length || data.problem === this.dismissed ? "" : data.problem;
    this.problem.hidden = !problem;
    this.problem.firstElementChild.textContent = problem;
    this.root.dataset.pending = edits.length;
    this.root.querySelector("[data-op=undo]").disabled = !data.canUndo && !edits.length;
    this.root.querySelector("[data-op=redo]").disabled = !data.canRedo && !edits.length;
  }

  edit(edit) {
    this.log.add(edit);
    this.render();
  }

  add(side) {
    const names = new Set(this.drawing.market[side].map((node) => node.name));
    const letter = side === "medium" ? "u" : "v";
    let number = names.size + 1;
    while (names.has(letter + number)) number += 1;
    this.edit({ op: "add", side, name: letter + number });
  }

  remove(item) {
    this.edit({ op: item.side ? "remove" : "unlink", ...item });
    this.drawing.focus({ adds: item.side ?? "medium" });
  }

  connect(one, other) {
    const edge = { [one.side]: one.name, [other.side]: other.name };
    // A new edge is only a draft until its form closes, so that it is one edit, and Escape is none.
    const isNew = !this.drawing.market.edges.some((old) => sameEdge(old, edge));
    this.form.open(edge, isNew ? { op: "link", ...edge, p: "0.5", p_recapture: "0.5" } : null);
  }

  move(item, row) {
    const nodes = this.drawing.market[item.side];
    const place = Math.max(0, Math.min(row, nodes.length - 1));
    if (nodes[place].name !== item.name) this.edit({ op: "move", ...item, place });
  }

  point(event) {
    const box = this.svg.getBoundingClientRect();
    const [x, y] = [event.clientX - box.left, event.clientY - box.top];
    return { x, y, side: x < box.width / 2 ? "medium" : "customer" };
  }

  press(event) {
    if (event.button !== 0 || !event.isPrimary || menuIsOpen()) return;
    const item = this.drawing.itemOf(event.target);
    this.pressed = { item, dismissing: Boolean(this.form.item), ...this.point(event) };
    this.svg.setPointerCapture(event.pointerId);
  }

  drag(event) {
    const [pressed, { x, y }] = [this.pressed, this.point(event)];
    if (!pressed) return;
    pressed.dragged ||= Math.hypot(x - pressed.x, y - pressed.y) > DRAG_PIXELS;
    if (!pressed.dragged || !pressed.item?.side) return;
    this.form.form.hidden = true;
    const [x1, y1] = this.drawing.at(pressed.item.side, pressed.item.name);
    const band = { x1, y1, x2: x, y2: y, visibility: "visible" };
    for (const [name, value] of Object.entries(band)) this.drawing.band.setAttribute(name, value);
  }

  letGo() {
    this.pressed = null;
    this.render();
  }

  release(event) {
    if (!this.pressed) return;
    let { item, dragged, dismissing } = this.pressed;
    const { y, side } = this.point(event);
    const row = this.drawing.row(y);
    // The open form may rename the very node that was pressed, so find it again by its row.
    const pressedRow = item?.side && this.drawing.row(this.drawing.at(item.side, item.name)[1]);
    this.letGo();
    this.form.close();
    const nodeAt = (own, place) => this.drawing.market[own][place] && { side: own, name: this.drawing.market[own][place].name };
    if (item?.side) item = nodeAt(item.side, pressedRow);
    if (dragged) {
      if (item?.side === side) this.move(item, row);
      else if (item?.side && nodeAt(side, row)) this.connect(item, nodeAt(side, row));
    } else if (item && !item.adds) {
      this.form.open(item);
    } else if (item || !dismissing) {
      this.add(side);
      this.drawing.focus({ adds: side });
    }
  }

  key(event) {
    const item = this.drawing.itemOf(event.target);
    const key = event.key.toLowerCase();
    if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
      this.edit({ op: key === "y" || event.shiftKey ? "redo" : "undo" });
    } else if (!item || event.ctrlKey || event.metaKey) {
      return;
    } else if (key === "enter" || key === " ") {
      if (item.adds) this.add(item.adds);
      else this.form.open(item);
    } else if ((key === "delete" || key === "backspace") && !item.adds) {
      this.remove(item);
    } else if ((key === "c" && item.side) || key === "escape") {
      const [from, joins] = [this.from, key === "c" && this.from?.side === OTHER[item.side]];
      this.from = key === "c" && !joins ? item : null;
      if (joins) this.connect(from, item);
      else this.render();
    } else if (key.startsWith("arrow") && (item.side || item.adds)) {
      this.arrow(item, key, event.altKey);
    } else {
      return;
    }
    event.preventDefault();
    // Streamlit has shortcuts of its own on plain letters.
    event.stopPropagation();
  }

  arrow(item, key, reorder) {
    const { market } = this.drawing;
    const own = item.side ?? item.adds;
    const here = item.adds ? market[own].length : market[own].findIndex((node) => node.name === item.name);
    const row = here + ({ arrowup: -1, arrowdown: 1 }[key] ?? 0);
    if (reorder) {
      if (item.side) this.move(item, row);
      return;
    }
    const side = { arrowleft: "medium", arrowright: "customer" }[key] ?? own;
    const node = market[side][Math.max(row, 0)];
    this.drawing.focus(node ? { side, name: node.name } : { adds: side });
  }
}

export default function (component) {
  const root = component.parentElement.querySelector(".canvas");
  if (!canvases.has(root)) canvases.set(root, new Canvas(root));
  const canvas = canvases.get(root);
  canvas.log.receive(component);
  canvas.render();
  return () => canvas.resizing.disconnect();
}
