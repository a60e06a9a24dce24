// Shows one step of a lesson or a level beside the board, and judges what the learner does.

/** @import { BoardData, Scene } from "../../../views/board/web/types.js" */
/** @import { Goal, Host, Lesson, NumberQuestion, Option, Place, Switch } from "./types.js" */
import { Board } from "../../../views/board/web/board.js";
import { button, edgesPointedAt, html, set, write } from "../../../views/board/web/dom.js";
import { compare, readRatio } from "../../../views/board/web/numbers.js";
import { recall, save } from "../../../views/board/web/storage.js";
import { matches, readTyped } from "./typed.js";

/** @type {(lesson: Lesson, number: number) => string} */
export const stepName = (lesson, number) => `${lesson.key}/${number + 1}`;

export class Player {
  /** @type {StepView | null} */
  view = null;

  /**
   * @param {HTMLElement} root
   * @param {Host} host
   */
  constructor(root, host) {
    this.root = root;
    this.host = host;
    root.classList.add("player");
  }

  /**
   * Shows a step. If it is on show already, the learner's work on it stays.
   * @param {Place} place
   */
  open(place) {
    const { view } = this;
    const isSameStep = view?.name === stepName(place.lesson, place.number);
    const step = place.lesson.steps[place.number];
    if (isSameStep && JSON.stringify(view.step) === JSON.stringify(step)) {
      view.showProgress();
      return;
    }
    const begun = this.begin(place);
    if (isSameStep) return;
    if (view) begun.title.focus({ preventScroll: true });
    if (view || begun.isCovering()) this.root.scrollIntoView({ block: "start" });
  }

  /**
   * @param {Place} place
   * @returns {StepView}
   */
  begin(place) {
    this.view?.board.close();
    this.root.replaceChildren();
    this.view = new StepView(this.root, place, this.host, () => this.begin(place).title.focus());
    return this.view;
  }
}

class StepView {
  isDone = false;
  /** Being shown earns no tick. Doing it after "Try again" does. */
  wasShown = false;

  /**
   * @param {HTMLElement} root
   * @param {Place} place
   * @param {Host} host
   * @param {() => void} startAgain
   */
  constructor(root, place, host, startAgain) {
    const { lesson, number } = place;
    const step = lesson.steps[number];
    const { task } = step;
    this.place = place;
    this.host = host;
    this.step = step;
    this.name = stepName(lesson, number);
    const layout = html(root, "div", "layout");
    const [intro, beside, answer] = ["intro", "beside", "answer"].map((part) =>
      html(layout, "div", part)
    );

    this.dots = this.addDots(html(intro, "div", "where"));
    this.title = set(html(intro, "h1", "", step.title), { tabindex: -1 });
    html(intro, "div", "text").innerHTML = step.text;
    if (step.question) html(intro, "p", "question").innerHTML = step.question;

    this.options = html(answer, "div", "options");
    for (const option of task.kind === "choice" ? task.options : []) {
      const own = button(this.options, "", () => this.choose(option, own));
      own.innerHTML = option.label;
    }
    if (task.kind === "number") this.addNumberBox(task);
    const isMove = !["choice", "number", "read"].includes(task.kind);
    this.outcome = html(answer, "div", isMove ? "outcome of-move" : "outcome");
    this.verdict = set(html(this.outcome, "p", "verdict"), { "aria-live": "polite" });
    this.moral = html(this.outcome, "div", "moral");

    const data = lesson.boards[step.scene.board];
    /** Where a table that the learner has edited is kept, so that it outlasts a reload. */
    this.editsKey = `sbag-table-${this.name}-${data.replies.map((r) => [r.leader, r.follower])}`;
    /** @type {BoardData["replies"] | null} */
    const edits = step.scene.clicks === "payoffs" ? recall("sessionStorage", this.editsKey) : null;

    const buttons = html(this.outcome, "div", "buttons");
    if (number > 0) button(buttons, "Back", () => host.go(number - 1));
    this.again = button(buttons, "Try again", () => {
      if (step.scene.clicks === "payoffs") save("sessionStorage", this.editsKey, null);
      startAgain();
    });
    this.again.hidden = !edits;
    const showMe = task.kind === "freely" ? "Show the optimum" : "Show me";
    this.showMe = button(buttons, showMe, () => this.showSolution());
    this.showMe.hidden = task.kind === "choice" || (task.kind !== "number" && !task.solution);
    const onward = number + 1 < lesson.steps.length ? "Next step" : place.onward;
    this.next = button(buttons, onward, () => {
      if (task.kind === "read") this.tick();
      host.go(number + 1);
    });
    this.addNotes(html(answer, "div", "notes note"));

    // An edited table must not change the lesson's own.
    const own = step.scene.clicks === "payoffs"
      ? { ...data, replies: edits ?? structuredClone(data.replies) }
      : data;
    this.board = new Board(html(beside, "div"), own, step.scene, {
      onRelease: () => {
        this.judge();
        this.uncoverControl();
      },
      onCampaigns: () => {
        if (task.kind === "campaigns") this.succeed();
      },
    });
    // Pointing at a number in a sum lights its edges.
    answer.onpointerover = (event) => this.board.light(edgesPointedAt(event));
    answer.onpointerleave = (event) => {
      if (event.pointerType !== "touch") this.board.light("");
    };
    if (task.kind === "read") this.reveal();
    this.showProgress();
  }

  /** @param {NumberQuestion} question */
  addNumberBox(question) {
    // Not a form, which a sandboxed frame may refuse to submit.
    const box = set(html(this.options, "input"), {
      "aria-label": "Your answer",
      placeholder: "Your answer",
      autocomplete: "off",
      maxlength: 40,
    });
    const check = button(this.options, "Check", () => this.judgeNumber(question, box.value));
    box.onkeydown = ({ key }) => void (key === "Enter" && check.click());
  }

  /**
   * Names the lesson, and returns a button for each of its steps.
   * @param {HTMLElement} parent
   */
  addDots(parent) {
    const { lesson: { heading, title, steps }, number } = this.place;
    html(parent, "span", "note", steps.length > 1 ? `${heading}: ${title}` : heading);
    if (steps.length === 1) return [];
    return steps.map((step, other) => {
      const dot = button(parent, "", () => this.host.go(other));
      set(dot, {
        class: "dot",
        "aria-label": `Step ${other + 1}: ${step.title}`,
        title: step.title,
      });
      if (other === number) set(dot, { "aria-current": "step" });
      return dot;
    });
  }

  showProgress() {
    this.dots.forEach((dot, number) => {
      write(dot, this.host.isFinished(stepName(this.place.lesson, number)) ? "✓" : `${number + 1}`);
    });
  }

  /** @param {HTMLElement} parent */
  addNotes(parent) {
    const { footnote, words } = this.step;
    const { link } = this.place;
    if (footnote) html(parent, "p").innerHTML = footnote;
    if (words) {
      const details = html(parent, "details");
      html(details, "summary", "", "Words used here");
      html(details, "dl").innerHTML = words;
    }
    // In a tab of its own, so that the visitor's market stays as it is.
    if (link) set(html(parent, "a", "", "Open this in Explore"), { href: link, target: "_blank" });
  }

  /** @param {Scene} scene */
  showScene(scene, keepMix = false) {
    this.board.show(this.place.lesson.boards[scene.board], scene, keepMix);
  }

  /**
   * @param {"right" | "wrong" | "shown"} kind
   * @param {string} words
   * @param {string} hint The lesson's own, which is HTML.
   */
  say(kind, words, hint = "") {
    this.verdict.className = `verdict ${kind}`;
    this.verdict.textContent = words;
    this.verdict.insertAdjacentHTML("beforeend", hint);
  }

  /**
   * @param {Option} option
   * @param {EventTarget | null} pressed
   */
  choose(option, pressed) {
    for (const other of this.options.children) set(other, { "aria-pressed": other === pressed });
    const scene = option.scene ?? (option.isRight || this.isDone ? this.step.after : null);
    if (scene) this.showScene(scene);
    if (option.isRight) this.succeed("", option.feedback);
    else this.say("wrong", "Not quite. ", option.feedback);
  }

  /** Whether the outcome lies over the board, at the foot of a narrow screen. */
  isCovering() {
    return getComputedStyle(this.outcome).position === "sticky";
  }

  /** Scrolls, if need be, until the outcome lies on no part of the picture that is played on. */
  uncoverControl() {
    const { root } = this.board;
    const control = root.querySelector(":focus") ?? root.querySelector("[tabindex]");
    const picture = control?.closest(".frame, .set, .scroller");
    if (!this.isCovering() || !(picture instanceof HTMLElement)) return;
    picture.style.scrollMargin = `var(--top-bar, 0px) 0 ${this.outcome.offsetHeight}px`;
    picture.scrollIntoView({ block: "nearest" });
  }

  /** Follows every finished move on the board. */
  judge() {
    const { board, step: { task, scene } } = this;
    if (scene.clicks === "payoffs") save("sessionStorage", this.editsKey, board.data.replies);
    if (task.kind === "goal" || task.kind === "switch") this.judgeMove(task);
    if (task.kind !== "pure") return;
    const [pure, optimum] = board.marks().map((mark) => mark.value);
    if (compare(optimum, pure) <= 0) {
      this.succeed();
    } else {
      const [mixed, unmixed] = [board.say(optimum), board.say(pure)];
      this.miss(`Not yet. A mix gets ${mixed}, and the best pure strategy ${unmixed}.`);
    }
  }

  /** @param {Goal | Switch} task */
  judgeMove(task) {
    const { board } = this;
    const { profile } = board.outcome;
    const side = this.step.scene.clicks === "reply" ? "follower" : "leader";
    const value = side === "leader"
      ? board.value()
      : board.payoffs.value(board.weights, profile, side);
    let told = `${board.playText(profile)}. You get ${board.say(value)}.`;
    if (board.scene.noise) told = `You get ${board.say(value)} on average.`;
    if (side === "follower") told = `That earns you ${board.say(value)}.`;
    const isMet = task.kind === "switch"
      ? String(profile) === String(task.profile)
      : compare(value, readRatio(task.value)) >= Number(task.mustBeat);
    if (!isMet) {
      const { hint } = task.hints.find((other) => String(other.profile) === String(profile)) ??
        task;
      this.miss(`${this.isDone ? "" : "Not yet. "}${told} `, hint);
      return;
    }
    if (!this.isDone && this.step.after) this.showScene(this.step.after, true);
    this.succeed(told);
  }

  /**
   * @param {NumberQuestion} question
   * @param {string} text
   */
  judgeNumber(question, text) {
    const typed = readTyped(text);
    if (!typed) {
      this.say("wrong", "Type one number, such as 1200, 0.25, 1/4 or 25%.");
    } else if (matches(typed, readRatio(question.value))) {
      if (this.step.after) this.showScene(this.step.after);
      this.succeed(`It is ${question.written}.`);
    } else {
      const { hint } = question.slips.find(({ value }) => matches(typed, readRatio(value))) ??
        question;
      this.say("wrong", "Not quite. ", hint);
    }
  }

  /**
   * Also hides the moral, which speaks of a board on which the task is done.
   * @param {string} words
   */
  miss(words, hint = "") {
    this.say("wrong", words, hint);
    this.moral.replaceChildren();
  }

  succeed(words = "", feedback = "") {
    const isQuestion = ["choice", "number"].includes(this.step.task.kind);
    if (this.wasShown) {
      this.say("shown", `${words} To earn the tick, press Try again.`);
    } else {
      this.say("right", `✓ ${isQuestion ? "Right" : "Done"}. ${words}`, feedback);
      this.tick();
    }
    this.reveal();
    // On a phone the board has just grown, and pushed the moral off the screen.
    if (isQuestion) this.next.scrollIntoView({ block: "nearest" });
  }

  tick() {
    if (!this.host.isFinished(this.name)) this.host.finish(this.name);
  }

  showSolution() {
    const { board, step: { task, scene, after } } = this;
    this.wasShown = true;
    if (task.kind === "number") {
      if (after) this.showScene(after);
      this.say("shown", `It is ${task.written}.`);
    } else if (task.kind !== "choice" && task.solution) {
      this.showScene(task.solution);
      const mix = `${board.mixText()}, for a value of ${board.say(board.value())}`;
      this.say("shown", `One way: ${scene.clicks === "reply" ? board.marketReply().name : mix}.`);
    }
    this.reveal();
    this.uncoverControl();
    this.again.focus({ preventScroll: true });
  }

  reveal() {
    this.isDone = true;
    this.moral.innerHTML = this.step.moral;
    this.again.hidden = this.step.task.kind === "read";
    this.showMe.hidden = true;
    this.next.classList.add("primary");
    this.showProgress();
  }
}
