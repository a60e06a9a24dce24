// The market: how likely each medium is bought, the follower's markers, and each customer's fate.

const FEW_EDGES = 8;
const MOST_EDGE_LABELS = 14;
const FATES = ["kept", "stolen", "fresh"];
let patternCount = 0;

class MarketPicture {
  constructor(board, panel) {
    this.board = board;
    this.market = board.data.market;
    this.showsFates = board.shows("fates");
    const { media, rows, links, note } = this.market;
    const prompts = { set: "click media to buy them", reply: "click the follower's media" };
    const title = html(panel, "h3", "", "The market");
    if (prompts[board.scene.clicks]) html(title, "span", "note", `: ${prompts[board.scene.clicks]}`);
    if (board.scene.clicks === "mix") board.picker.showIn(html(panel, "div", "maker"));
    this.stage = html(panel, "div", "stage");
    const lines = Math.max(media.length, rows.length);
    this.isRoomy = lines <= 7;
    this.stage.style.minHeight = `${this.isRoomy ? 3.7 * lines : Math.max(lines, Math.min(1.3 * lines, 19))}em`;
    const key = html(panel, "div", "key");
    const entry = (kind, words) => html(html(key, "span"), "i", kind).after(words);
    entry("bought", "leader buys");
    entry("marker", "follower buys");
    if (this.showsFates) {
      entry("kept", "leader keeps (L)");
      entry("stolen", "follower steals (F)");
      entry("fresh", "follower wins (F)");
    }
    const isUniform = links.length > FEW_EDGES && links.every(({ label }) => label && label === links[0].label);
    this.hasLabels = this.isRoomy && links.length <= MOST_EDGE_LABELS && !this.market.grouped && !isUniform;
    const meaning = "the chance to win a customer, then to steal one from the leader.";
    let numbers = this.market.grouped ? "" : `${this.hasLabels ? "On a line" : "A line's tooltip"}: ${meaning}`;
    if (isUniform) numbers = `Every line has ${links[0].label}: ${meaning}`;
    const sizes = rows.some((row) => row.sizeText) ? " In brackets: how many people." : "";
    html(panel, "p", "note", `${numbers}${sizes} ${note}`.trim());
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.stage;
    const { em } = this.board;
    const { media, rows } = this.market;
    this.svg = shape(this.stage, "svg", { width, height, class: this.isRoomy ? "" : "dense" });
    const spread = (count) => (place) => ((place + 0.5) * height) / count + (this.isRoomy ? 0.1 * em : 0);
    [this.mediumY, this.rowY] = [spread(media.length), spread(rows.length)];
    const longest = (names) => Math.max(...names.map((name) => [...name].length), 1) * 0.45 * em;
    if (this.isRoomy) {
      this.radius = 0.8 * em;
      this.mediumX = this.radius + 3;
      this.barWidth = Math.min(7.5 * em, 0.36 * width);
      this.barX = width - this.barWidth;
    } else {
      this.radius = Math.min(0.42 * (height / media.length), 0.6 * em);
      this.mediumX = Math.min(longest(media.map((medium) => medium.label)), 0.27 * width) + this.radius + 8;
      this.barWidth = 3 * em;
      const names = longest(rows.map((row) => `${row.label} (${row.sizeText}) `));
      this.barX = width - this.barWidth - Math.min(names, 0.36 * width);
    }
    this.width = width;
    this.drawLinks();
    this.media = media.map((medium, place) => this.drawMedium(medium, this.mediumY(place)));
    const stripes = shape(this.svg, "pattern", { id: `sbag-stripes-${++patternCount}`, width: 6, height: 6 });
    set(stripes, { patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" });
    shape(stripes, "rect", { width: 4, height: 6, class: "fresh" });
    this.rows = rows.map((row, place) => this.drawRow(row, place, stripes.id));
    this.markers = [];
  }

  drawLinks() {
    const { media, links } = this.market;
    const crowding = links.length > 100 ? " crowded" : links.length > 30 ? " busy" : "";
    this.bundles = media.map(() => shape(this.svg, "g", { class: `bundle${crowding}` }));
    const labels = new EdgeLabels(0.8 * this.board.em);
    this.links = links.map(({ medium, row, label }) => {
      const place = media.findIndex(({ id }) => id === medium);
      const ends = { x1: this.mediumX + 2.6 * this.radius, y1: this.mediumY(place), x2: this.barX - 3, y2: this.rowY(row) };
      const line = shape(this.bundles[place], "line", ends);
      if (label) shape(line, "title", {}, `${media[place].name} to ${this.market.rows[row].name}: ${label}`);
      const spot = this.hasLabels && labels.place(ends, label);
      const pill = spot && shape(this.svg, "g", { class: "pill" });
      if (pill) labels.draw(pill, spot);
      return { edge: `${medium}:${row}`, parts: pill ? [line, pill] : [line] };
    });
  }

  drawMedium({ id, name, label }, y) {
    const { board, mediumX: x, radius } = this;
    const group = shape(this.svg, "g", { class: "medium" });
    shape(group, "title", {}, name);
    const height = this.isRoomy ? 3.4 * board.em : 2.3 * radius;
    const target = { x: 0, y: y - height * (this.isRoomy ? 0.6 : 0.5), width: Math.max(x + 3 * radius, 4 * board.em), height };
    shape(group, "rect", { ...target, rx: 4, class: "target" });
    nodeShape(group, "medium", x, y, radius, { class: "box" });
    const level = shape(group, "rect", { x: x - radius, width: 2 * radius, rx: 2, class: "kept" });
    if (this.isRoomy) shape(group, "text", { x: 2, y: y - radius - 0.65 * board.em }, label);
    else shape(group, "text", { x: x - radius - 5, y, class: "end" }, fitted(label, Math.round((x - radius - 8) / (0.45 * board.em))));
    if (board.picker.takesClicks()) makeButton(group, name, () => board.picker.click(id));
    return { id, group, level, y };
  }

  drawRow({ name, label, sizeText }, place, stripes) {
    const { board, barX: x, barWidth: width } = this;
    const y = this.rowY(place);
    const height = (this.isRoomy ? 1 : 0.8) * board.em;
    const group = shape(this.svg, "g", { class: place === board.scene.customer ? "row chosen" : "row" });
    const size = sizeText ? ` (${sizeText})` : "";
    shape(group, "title", {}, name + size);
    const room = (this.isRoomy ? width + 2 * board.em : this.width - x - width) / (0.45 * board.em) - size.length;
    const at = this.isRoomy ? { x: x + width, y: y - 1.15 * board.em, class: "end" } : { x: x + width + 5, y };
    shape(group, "text", at, fitted(label, Math.floor(room)) + size);
    const frame = { x, y: y - height / 2, height };
    shape(group, "rect", { ...frame, width, class: "nobody" });
    const parts = FATES.map((fate) => shape(group, "rect", { ...frame, width: 0, class: fate }));
    parts[1].style.fill = `url(#${stripes})`;
    const below = y + 1.15 * board.em;
    const counts = this.isRoomy && [
      shape(group, "text", { x, y: below, class: "tick" }),
      shape(group, "text", { x: x + width, y: below, class: "tick end" }),
    ];
    if (board.listeners.onPick && !this.market.grouped) makeButton(group, name, () => board.listeners.onPick({ customer: place }));
    return { parts, counts };
  }

  // `odds` has each medium's probability by id, and `fates` three shares for each row.
  show(odds, reply, fates) {
    const { radius, board } = this;
    const followed = board.data.replies[reply].media;
    this.media.forEach(({ id, group, level, y }, place) => {
      const share = odds.get(id) ?? 0;
      set(level, { y: y + radius - 2 * radius * share, height: 2 * radius * share });
      this.bundles[place].classList.toggle("led", share > 0);
      this.bundles[place].classList.toggle("followed", followed.includes(id));
      const isPicked = board.picker.picked().includes(id);
      group.classList.toggle("drafted", isPicked && board.scene.clicks === "mix");
      if (group.hasAttribute("role")) group.setAttribute("aria-pressed", isPicked);
    });
    if (reply !== this.reply) this.moveMarkers(followed);
    this.reply = reply;
    if (this.showsFates && fates) this.rows.forEach((row, place) => this.showRow(row, place, fates));
  }

  showRow({ parts, counts }, place, fates) {
    const [kept, stolen, fresh] = fates.slice(3 * place, 3 * place + 3);
    let x = this.barX;
    [kept, stolen, fresh].forEach((share, fate) => {
      set(parts[fate], { x, width: share * this.barWidth });
      x += share * this.barWidth;
    });
    if (!counts) return;
    const { size } = this.market.rows[place];
    write(counts[0], `L ${decimal(size * kept, 5)}`);
    write(counts[1], `F ${decimal(size * (stolen + fresh), 5)}`);
  }

  // A marker whose medium is still bought stays. The others jump to the new media.
  moveMarkers(followed) {
    const wanted = this.media.filter(({ id }) => followed.includes(id));
    const free = this.markers.filter((marker) => !wanted.includes(marker.medium));
    for (const medium of wanted.filter((medium) => !this.markers.some((marker) => marker.medium === medium))) {
      let marker = free.shift();
      if (!marker) {
        const size = 0.8 * this.radius;
        const points = `${-size},0 0,${-size} ${size},0 0,${size}`;
        this.markers.push((marker = { shape: shape(this.svg, "polygon", { points, class: "marker" }) }));
      }
      marker.medium = medium;
      marker.shape.style.transform = `translate(${this.mediumX + 2 * this.radius}px, ${medium.y}px)`;
    }
    for (const marker of free) marker.shape.remove();
    this.markers = this.markers.filter((marker) => !free.includes(marker));
  }

  update({ reply }) {
    const { board } = this;
    const table = board.data.replies[reply].fates;
    const odds = new Map();
    const fates = table?.[0].map(() => 0);
    board.sets.forEach((held, place) => {
      const weight = toFloat(board.weight(place));
      for (const id of board.setAt(place).media) odds.set(id, (odds.get(id) ?? 0) + weight);
      table?.[held].forEach((share, cell) => (fates[cell] += weight * share));
    });
    this.show(odds, reply, fates);
  }

  // `edges` are as a typeset number names them: "0:1 2:1".
  light(edges) {
    const named = this.market.grouped ? [] : edges.split(" ");
    for (const { edge, parts } of this.links ?? []) for (const part of parts) part.classList.toggle("lit", named.includes(edge));
  }
}

function makeButton(element, name, action) {
  set(element, { tabindex: 0, role: "button", "aria-label": name });
  element.onclick = action;
  element.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    action();
  };
}
