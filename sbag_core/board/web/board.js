// The board: it holds the mix, and redraws every panel when that moves. It knows no server.
//
// Its listeners are all optional. `onRelease()` follows each finished move, and `onMove()` each
// step of one. `onNewSets(sets, weights)` is asked for a mix with a set that the data lack.
// `onPick({customer} or {reply})` makes those clickable. `onCampaigns()` follows a whole run.

const PANELS = { meter: Meter, odds: Odds, replies: Replies, table: PayoffTable, market: MarketPicture, campaigns: Campaigns };

class Board {
  parts = {};
  draft = [];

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
    this.draft = [];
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

  payoffsChanged() {
    this.build(["meter", "odds", "replies"].filter((name) => this.shows(name)));
    this.listeners.onRelease?.();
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

  // Making sets

  canMakeSets() {
    return this.data.complete || Boolean(this.listeners.onNewSets);
  }

  canClickMedia() {
    return ["set", "mix", "reply"].includes(this.scene.clicks) && this.canMakeSets();
  }

  // The media that a click would take out again.
  picked() {
    if (this.scene.clicks === "set") return this.setAt(0).media;
    return this.scene.clicks === "reply" ? this.data.replies[this.forced].media : this.draft;
  }

  clickMedium(id) {
    const { clicks } = this.scene;
    const budget = this.data.budgets[clicks === "reply" ? "follower" : "leader"];
    // With the budget spent, the medium that was clicked first makes room.
    const kept = this.picked().filter((other) => other !== id);
    kept.sort((a, b) => this.draft.indexOf(a) - this.draft.indexOf(b));
    this.draft = this.picked().includes(id) ? kept : [...kept, id].slice(Math.max(kept.length + 1 - budget, 0));
    if (clicks === "set") return this.buyOnly(this.draft);
    if (clicks === "reply") this.forced = placeOf(this.data.replies, this.draft);
    this.parts.odds?.showDraft(budget ? "" : "The leader's budget is 0.");
    this.update();
    if (clicks === "reply") this.listeners.onRelease?.();
  }

  mediaSets() {
    return this.sets.map((_, place) => this.setAt(place).media);
  }

  buyOnly(media) {
    this.changeSets([media], [1n]);
  }

  addSet(media) {
    if (this.sets.includes(placeOf(this.data.sets, media))) return this.parts.odds.showDraft("That set is in the mix already.");
    if (this.sets.length >= this.data.mostSets) return this.parts.odds.showDraft("The mix is full. Remove a set first.");
    this.changeSets([...this.mediaSets(), media], [...this.weights, 0n]);
  }

  removeSet(place) {
    const without = (items) => items.filter((_, other) => other !== place);
    const rest = without(this.weights);
    this.changeSets(without(this.mediaSets()), sum(rest) ? rest : rest.map(() => 1n));
  }

  changeSets(mediaSets, weights) {
    const sets = mediaSets.map((media) => placeOf(this.data.sets, media));
    const isHeld = !sets.includes(-1);
    if (!isHeld && this.data.complete) return this.parts.odds?.showDraft("That set breaks a cap on a category.");
    if (this.scene.clicks === "mix") this.draft = [];
    if (!isHeld) {
      this.parts.odds.showDraft();
      return this.listeners.onNewSets(mediaSets, weights);
    }
    Object.assign(this, { sets, weights: inLowestTerms(weights), played: null });
    // The market is left standing, so that the follower's marker is seen to jump.
    const isResized = this.scene.clicks === "mix";
    this.build(isResized ? null : ["meter", "odds", "replies"].filter((name) => this.shows(name)));
    this.listeners.onRelease?.();
  }
}

function placeOf(entries, media) {
  const wanted = String([...media].sort((a, b) => a - b));
  return entries.findIndex((entry) => String(entry.media) === wanted);
}
