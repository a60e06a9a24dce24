// The board: it holds the mix, and redraws every panel when that moves. It knows no server.
//
// Its listeners are all optional. `onRelease()` follows each finished move, and `onMove()` each
// step of one. `onNewSets(sets, weights)` is asked for a mix with a set that the data lack.
// `onPick({customer} or {reply})` makes those clickable. `onCampaigns()` follows a whole run.

const PANELS = { meter: Meter, odds: Odds, replies: Replies, table: PayoffTable, market: MarketPicture, campaigns: Campaigns };

// The panels that must be drawn afresh when the sets or their payoffs change.
const OF_THE_MIX = ["meter", "odds", "replies"];

class Board {
  parts = {};
  picker = new Picker(this);

  constructor(root, draws, listeners) {
    Object.assign(this, { root, draws, listeners });
    root.classList.add("board");
    const size = () => `${root.clientWidth} ${getComputedStyle(root).fontSize}`;
    new ResizeObserver(() => {
      if (!this.scene || size() === this.size) return;
      this.size = size();
      // A frame later, since drawing changes the very height that is being observed.
      requestAnimationFrame(() => this.build());
    }).observe(root);
    this.size = size();
    addEventListener("sbag-point", (event) => this.parts.market?.light(event.detail));
  }

  // `data` is from board/tables.py, and `scene` from board/scene.py. With `stay`, the mix stays.
  show(data, scene, stay = false) {
    const frame = JSON.stringify({ ...scene, mix: scene.mix.sets, played: null });
    const isSame = frame === this.frame && String(this.sets) === String(scene.mix.sets) && scene.clicks !== "payoffs";
    if (!stay) {
      // An edited table must not change the lesson's own.
      this.data = scene.clicks === "payoffs" ? structuredClone(data) : data;
      const weights = inLowestTerms(scene.mix.weights.map(BigInt));
      const isHere = isSame && String(weights) === String(this.weights) && this.forced === scene.forced;
      if (isHere && (scene.forced ?? scene.played ?? this.outcome.reply) === this.outcome.reply) return;
      Object.assign(this, { sets: scene.mix.sets, weights, forced: scene.forced, played: scene.played });
    }
    Object.assign(this, { scene, frame, fractions: data.fractions });
    if (isSame) return this.update();
    this.picker.draft = [];
    this.build();
  }

  // Draws these panels afresh, or all of them.
  build(names = null) {
    const focus = this.root.contains(this.root.getRootNode().activeElement) && this.root.getRootNode().activeElement;
    this.em = parseFloat(getComputedStyle(this.root).fontSize);
    this.payoffs = new Payoffs(this.data, this.sets, this.scene.slack);
    const values = [[largest(this.payoffs.leader.flat()), this.payoffs.unit], ...this.marks().map((mark) => mark.value)];
    this.ceiling = Math.max(...values.map(toFloat)) || 1;
    if (!names) {
      this.parts.campaigns?.stop();
      this.root.replaceChildren();
      this.parts = {};
      const grid = html(this.root, "div", "panels");
      names = Object.keys(PANELS).filter((name) => this.shows(name));
      this.panels = Object.fromEntries(names.map((name) => [name, html(grid, "section", name)]));
      grid.classList.add(...names.map((name) => `with-${name}`));
    }
    for (const name of names) {
      this.panels[name].replaceChildren();
      this.parts[name] = new PANELS[name](this, this.panels[name]);
    }
    this.outcome = null;
    this.update(["meter", "replies", "table"]);
    for (const name of names) this.parts[name].draw?.();
    this.outcome = null;
    this.update();
    if (focus && !focus.isConnected) this.refocus(focus.getAttribute("aria-label"));
  }

  refocus(label) {
    const stops = [...this.root.querySelectorAll("[tabindex]")];
    (stops.find((stop) => stop.getAttribute("aria-label") === label) ?? stops[0])?.focus({ preventScroll: true });
  }

  update(names = Object.keys(this.parts)) {
    const before = this.outcome;
    const outcome = this.payoffs.play(this.weights);
    outcome.reply = this.forced ?? this.played ?? outcome.reply;
    outcome.value = [outcome.leader[outcome.reply], outcome.scale];
    this.outcome = outcome;
    for (const name of names) this.parts[name]?.update(outcome, this.forced === null && before);
  }

  move(weights) {
    const next = this.payoffs.writable(weights);
    if (String(next) === String(this.weights)) return;
    Object.assign(this, { weights: next, played: null, hasMoved: true });
    this.update();
    this.listeners.onMove?.();
  }

  release() {
    this.dragging = false;
    if (this.hasMoved) this.listeners.onRelease?.();
    this.hasMoved = false;
  }

  // `sets` are places in the data's list.
  useSets(sets, weights) {
    Object.assign(this, { sets, weights: inLowestTerms(weights), played: null });
    // Where the layout stays, so does the market, and the follower's marker is seen to jump.
    this.redraw(this.scene.clicks === "mix" ? null : OF_THE_MIX);
    this.listeners.onRelease?.();
  }

  redraw(names) {
    this.build(names?.filter((name) => this.shows(name)));
  }

  // What the panels read

  shows(panel) {
    return this.scene.panels.includes(panel);
  }

  setAt(place) {
    return this.data.sets[this.sets[place]];
  }

  weight(place) {
    return [this.weights[place], sum(this.weights)];
  }

  say(value) {
    return valueText(value, this.fractions && this.data.tie === "0");
  }

  mediaSets() {
    return this.sets.map((_, place) => this.setAt(place).media);
  }

  mixText() {
    if (this.sets.length === 1) return `always ${this.setAt(0).name}`;
    return this.sets.map((_, place) => `${weightText(this.weight(place), this.fractions)} on ${this.setAt(place).name}`).join(", ");
  }

  // For an edited table Python has no marks, so they are read off the curve: its ends and its top.
  marks() {
    if (this.scene.clicks !== "payoffs") return this.scene.marks.map(({ label, value }) => ({ label, value: readRatio(value) }));
    const ends = [0, 1].map((place) => this.payoffs.pure(place));
    return [
      { label: "best pure", value: ends.map((mix) => this.payoffs.value(mix)).sort(compare)[1] },
      { label: "optimum", value: new Way(this.payoffs, ...ends).highest() },
    ];
  }

  // The starred mix, if the sets in use can make it.
  star() {
    const { star } = this.scene;
    if (!star || !star.sets.every((held) => this.sets.includes(held))) return null;
    return this.sets.map((held) => BigInt(star.weights[star.sets.indexOf(held)] ?? 0));
  }
}
