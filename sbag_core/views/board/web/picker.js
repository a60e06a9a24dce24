// Clicking media: to make a set for the mix, to change the one set, or to pick the reply.

class Picker {
  // The media that were clicked, the oldest first.
  draft = [];

  constructor(board) {
    this.board = board;
  }

  // A board that holds only some sets, and has nobody to ask for more, offers a menu instead.
  canMakeSets() {
    return this.board.data.complete || Boolean(this.board.listeners.onNewSets);
  }

  takesClicks() {
    return ["set", "mix", "reply"].includes(this.board.scene.clicks) && this.canMakeSets();
  }

  // The media that a click would take out again.
  picked() {
    const { board } = this;
    if (board.scene.clicks === "set") return board.setAt(0).media;
    return board.scene.clicks === "reply" ? board.data.replies[board.forced].media : this.draft;
  }

  click(id) {
    const { board } = this;
    const { clicks } = board.scene;
    const budget = board.data.budgets[clicks === "reply" ? "follower" : "leader"];
    const others = this.picked().filter((other) => other !== id);
    others.sort((a, b) => this.draft.indexOf(a) - this.draft.indexOf(b));
    // With the budget spent, the medium that was clicked first makes room.
    this.draft = this.picked().includes(id) ? others : [...others, id].slice(Math.max(others.length + 1 - budget, 0));
    if (clicks === "set") return this.use([this.draft], [1n]);
    if (clicks === "reply") board.forced = placeOf(board.data.replies, this.draft);
    board.update(["market", "campaigns"]);
    if (clicks === "reply") board.listeners.onRelease?.();
    else this.offer(budget ? "" : "The leader's budget is 0.");
  }

  showIn(element) {
    this.element = element;
    this.offer();
  }

  // What can be done with the draft, or what is wrong with it.
  offer(problem = "") {
    const { board, element } = this;
    element.replaceChildren();
    const button = (words, onclick) => Object.assign(html(element, "button", "", words), { onclick });
    if (problem) {
      html(element, "span", "problem", problem).setAttribute("role", "alert");
    } else if (!this.canMakeSets()) {
      const menu = set(html(element, "select"), { "aria-label": "Add a set" });
      const unused = board.data.sets.filter((_, place) => !board.sets.includes(place));
      for (const label of ["Add a set…", ...unused.map((entry) => entry.label)]) html(menu, "option", "", label);
      menu.disabled = !unused.length;
      menu.onchange = () => this.addSet(unused[menu.selectedIndex - 1].media);
    } else if (this.draft.length) {
      button("Add it to the mix", () => this.addSet(this.draft));
      button("Buy only this", () => this.use([this.draft], [1n]));
    } else {
      html(element, "span", "note", "Click media to make a set, or");
      button("add {}", () => this.addSet([])).title = "{} is the empty set: buying nothing";
    }
  }

  addSet(media) {
    const { board } = this;
    if (board.sets.includes(placeOf(board.data.sets, media))) return this.refuse("That set is in the mix already.");
    if (board.sets.length >= board.data.mostSets) return this.refuse("The mix is full. Remove a set first.");
    // It gets an even share at once, so that the board answers.
    const others = board.weights.map((weight) => weight * BigInt(board.sets.length));
    this.use([...board.mediaSets(), media], [...others, sum(board.weights)]);
  }

  removeSet(place) {
    const without = (items) => items.filter((_, other) => other !== place);
    const rest = without(this.board.weights);
    this.use(without(this.board.mediaSets()), sum(rest) ? rest : rest.map(() => 1n));
  }

  refuse(problem) {
    this.draft = [];
    this.board.update(["market"]);
    this.offer(problem);
  }

  use(mediaSets, weights) {
    const { board } = this;
    const sets = mediaSets.map((media) => placeOf(board.data.sets, media));
    if (board.scene.clicks === "mix") this.draft = [];
    if (!sets.includes(-1)) return board.useSets(sets, weights);
    if (board.data.complete) return this.refuse("That set breaks a cap on a category.");
    board.update(["market"]);
    this.offer();
    board.listeners.onNewSets(mediaSets, weights);
  }
}

function placeOf(entries, media) {
  const wanted = String([...media].sort((a, b) => a - b));
  return entries.findIndex((entry) => String(entry.media) === wanted);
}
