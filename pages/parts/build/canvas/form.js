// The small form that edits one node or edge in place.

class ItemForm {
  // `canvas` gives the form its market, and takes its edits.
  constructor(form, canvas) {
    Object.assign(this, { form, canvas });
    form.onsubmit = (event) => {
      event.preventDefault();
      this.close({ refocus: true });
    };
    form.onkeydown = (event) => {
      event.stopPropagation();
      if (event.key === "Escape") this.close({ save: false, refocus: true });
    };
    // Leaving the form keeps what was typed.
    form.addEventListener("focusout", (event) => {
      if (!form.contains(event.relatedTarget) && document.hasFocus()) this.close();
    });
  }

  // `draft` is the edit that would make the item, if it does not exist yet.
  open(item, draft = null) {
    this.close();
    this.draft = draft;
    this.canvas.render();
    const { market } = this.canvas.drawing;
    const found = item.side
      ? market[item.side].find((node) => node.name === item.name)
      : market.edges.find((edge) => sameEdge(edge, item));
    if (!found) return;
    const fields = !item.side
      ? { p: "Reach (p)", p_recapture: "Recapture" }
      : item.side === "medium"
        ? { name: "Name", category: "Category" }
        : { name: "Name", size: "Size" };
    this.form.replaceChildren();
    this.inputs = Object.entries(fields).map(([name, words]) => {
      const label = this.append("label", { textContent: words });
      const defaultValue = String(found[name] ?? (name === "size" ? 1 : ""));
      const input = Object.assign(document.createElement("input"), { name, defaultValue, autocomplete: "off" });
      input.initial = input.value;
      return label.appendChild(input);
    });
    // Safari does not focus a pressed button, which would close the form before the click.
    const onpointerdown = (event) => event.preventDefault();
    this.append("button", { type: "submit", textContent: "Done", onpointerdown });
    const onclick = () => {
      this.close({ save: false });
      if (!draft) this.canvas.remove(item);
    };
    this.append("button", { type: "button", textContent: "Delete", onpointerdown, onclick });

    const ends = item.side ? [[item.side, item.name]] : [["medium", item.medium], ["customer", item.customer]];
    const y = ends.reduce((sum, end) => sum + this.canvas.drawing.at(...end)[1], 0) / ends.length;
    const fitsBelow = y + 135 < this.canvas.svg.clientHeight;
    this.form.style.top = `${fitsBelow ? y + 22 : y - 130}px`;
    this.form.hidden = false;
    this.item = item;
    this.canvas.render();
    this.inputs[0].focus({ preventScroll: true });
    this.inputs[0].select();
  }

  append(tag, properties) {
    return this.form.appendChild(Object.assign(document.createElement(tag), properties));
  }

  close({ save = true, refocus = false } = {}) {
    let { item } = this;
    if (!item) return;
    this.item = null;
    this.form.hidden = true;
    const { draft } = this;
    this.draft = null;
    const changed = this.inputs.filter((input) => input.value !== input.initial);
    const to = Object.fromEntries(changed.map((input) => [input.name, input.value.trim()]));
    // One edit for the whole form, and so one undo. Python keeps the good values beside a bad one.
    if (save && (draft || changed.length)) {
      this.canvas.log.add(item.side ? { op: "change", ...item, to } : { op: "link", ...item, ...draft, ...to });
      if (to.name) item = { ...item, name: to.name };
    } else if (draft) {
      item = { side: "medium", name: item.medium };
    }
    this.canvas.render();
    if (refocus) this.canvas.drawing.focus(item);
  }
}
