// Shows one step of a lesson or a level beside the board, and judges what the learner does.
// Its HTML was escaped by lessons/player.py.
//
// `host.go(number)` is asked for a step, counted from 0; one past the last means "go on".
// `host.finish(name)` hears of a finished step, and `host.isFinished(name)` recalls one.

const stepName = (lesson, number) => `${lesson.key}/${number + 1}`;

class Player {
  constructor(root, draws, host) {
    Object.assign(this, { root, host });
    root.classList.add("player");
    const layout = html(root, "div", "layout");
    this.intro = html(layout, "div", "intro");
    const listeners = { onRelease: () => this.judge(), onCampaigns: () => this.task.kind === "campaigns" && this.succeed() };
    this.board = new Board(html(html(layout, "div", "beside"), "div"), draws, listeners);
    this.answer = html(layout, "div", "answer");
    // Pointing at a number in a sum lights its edges.
    this.answer.onpointerover = (event) => this.board.parts.market?.light(event.target.closest("[data-edges]")?.dataset.edges ?? "");
    this.answer.onpointerleave = (event) => event.pointerType === "touch" || this.board.parts.market?.light("");
  }

  // `onward` names the button that leaves the last step. `link` opens the market elsewhere.
  open(lesson, number, { onward, link }) {
    const place = JSON.stringify([lesson.key, number, Object.keys(lesson.boards)]);
    if (place === this.place) return this.showProgress();
    const isNext = this.place !== undefined && (lesson.key !== this.lesson.key || number !== this.number);
    Object.assign(this, { lesson, number, onward, link, place, step: lesson.steps[number] });
    this.task = this.step.task;
    this.begin();
    if (!isNext) return;
    this.title.focus({ preventScroll: true });
    this.root.scrollIntoView({ block: "start" });
  }

  begin() {
    const { lesson, step, number, intro, answer } = this;
    this.isDone = false;
    intro.replaceChildren();
    answer.replaceChildren();
    const where = html(intro, "div", "where");
    html(where, "span", "note", lesson.steps.length > 1 ? `${lesson.heading}: ${lesson.title}` : lesson.heading);
    this.dots = lesson.steps.length > 1 ? lesson.steps.map((other, place) => this.dot(where, other, place)) : [];
    this.title = set(html(intro, "h1", "", step.title), { tabindex: -1 });
    html(intro, "div").innerHTML = step.text;
    html(intro, "p", "question", step.question);

    const options = html(answer, "div", "options");
    for (const option of this.task.options ?? []) {
      const button = html(options, "button", "", option.label);
      button.onclick = () => this.choose(option, button);
    }
    this.verdict = set(html(answer, "p", "verdict"), { "aria-live": "polite" });
    this.moral = html(answer, "div", "moral");
    const buttons = html(answer, "div", "buttons");
    const button = (words, action) => Object.assign(html(buttons, "button", "", words), { onclick: action });
    if (number > 0) button("Back", () => this.host.go(number - 1));
    this.again = button("Try again", () => (this.begin(), this.title.focus()));
    this.again.hidden = true;
    if (this.task.solution) this.showMe = button(this.task.kind === "freely" ? "Show the optimum" : "Show me", () => this.giveUp());
    const onward = number + 1 < lesson.steps.length ? "Next step" : this.onward;
    this.next = onward && button(onward, () => this.host.go(number + 1));
    this.notes(html(answer, "div", "notes note"));
    this.board.frame = null;
    this.showScene(step.scene);
    this.showProgress();
  }

  dot(parent, step, place) {
    const dot = set(html(parent, "button", "dot"), { "aria-label": `Step ${place + 1}: ${step.title}`, title: step.title });
    if (place === this.number) dot.setAttribute("aria-current", "step");
    dot.onclick = () => this.host.go(place);
    return dot;
  }

  showProgress() {
    this.dots.forEach((dot, place) => write(dot, this.host.isFinished(stepName(this.lesson, place)) ? "✓" : `${place + 1}`));
  }

  notes(parent) {
    const { footnote, words } = this.step;
    if (footnote) html(parent, "p", "", footnote);
    if (words) {
      const details = html(parent, "details");
      html(details, "summary", "", "Words used here");
      html(details, "dl").innerHTML = words;
    }
    // In a tab of its own, so that the visitor's market stays as it is.
    if (this.link) set(html(parent, "a", "", "Open this in Explore"), { href: this.link, target: "_blank" });
  }

  showScene(scene, stay = false) {
    this.board.show(this.lesson.boards[scene.board], scene, stay);
  }

  say(kind, words) {
    this.verdict.className = `verdict ${kind}`;
    write(this.verdict, words);
  }

  choose(option, button) {
    for (const other of button.parentElement.children) other.setAttribute("aria-pressed", other === button);
    const scene = option.scene ?? (option.isRight || this.isDone ? this.step.after : null);
    if (scene) this.showScene(scene);
    if (option.isRight) this.succeed(option.feedback);
    else this.say("wrong", `Not quite. ${option.feedback}`);
  }

  // After every finished move on the board.
  judge() {
    const { board, task } = this;
    if (task.kind === "pure") {
      const [pure, optimum] = board.marks().map((mark) => mark.value);
      if (compare(optimum, pure) <= 0) this.succeed();
      else this.miss(`Not yet. A mix gets ${board.say(optimum)}, and the best pure strategy ${board.say(pure)}.`);
    }
    if (task.kind !== "goal") return;
    const { reply, scale } = board.outcome;
    const value = [board.outcome[task.player][reply], scale];
    const told =
      task.player === "leader"
        ? `The follower plays ${board.data.replies[reply].name}, and you get ${board.say(value)}.`
        : `You take ${board.say(value)}.`;
    if (compare(value, readRatio(task.value)) < (task.mustBeat ? 1 : 0)) {
      return this.miss(`${this.isDone ? "" : "Not yet. "}${told} ${task.hints[task.hintOf[reply]]}`);
    }
    if (!this.isDone && this.step.after) this.showScene(this.step.after, true);
    this.succeed(told);
  }

  // The moral speaks of a board on which the task is done.
  miss(words) {
    this.say("wrong", words);
    this.moral.replaceChildren();
  }

  succeed(words = "") {
    this.say("right", `✓ ${this.task.kind === "choice" ? "Right" : "Done"}. ${words}`);
    if (!this.isDone) this.host.finish(stepName(this.lesson, this.number));
    this.reveal();
  }

  giveUp() {
    this.showScene(this.task.solution);
    const { reply, value } = this.board.outcome;
    const name = this.board.data.replies[reply].name;
    const how = this.task.player === "follower" ? name : `${this.board.mixText()}, for a value of ${this.board.say(value)}`;
    this.say("shown", `One way: ${how}.`);
    this.reveal();
    this.again.focus({ preventScroll: true });
  }

  reveal() {
    this.isDone = true;
    this.moral.innerHTML = this.step.moral;
    this.again.hidden = false;
    if (this.task.solution) this.showMe.hidden = true;
    this.next?.classList?.add("primary");
    this.showProgress();
  }
}
