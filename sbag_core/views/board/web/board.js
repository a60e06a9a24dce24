// The board: it holds the mix, and updates every panel when that moves. It knows no server.

/** @import { BoardData, Dot, Mix, MixData, Profile, Ratio, Scene } from "./types.js" */
import { CampaignsPanel } from "./campaigns.js";
import { html } from "./dom.js";
import { MarketPanel } from "./market.js";
import { MeterPanel } from "./meter.js";
import { MixLine, PayoffTable } from "./mixes.js";
import {
  compare,
  exactWeightText,
  inLowestTerms,
  readRatio,
  sum,
  toFloat,
  valueText,
  weightText,
} from "./numbers.js";
import { OddsPanel } from "./odds.js";
import { Picker } from "./picker.js";
import { RepliesPanel } from "./replies.js";
import { TablePanel } from "./table.js";
import { TargetsPanel } from "./targets.js";

/**
 * @typedef {object} Listeners
 * @property {() => void} [onMove] Follows each step of a move.
 * @property {() => void} [onRelease] Follows each finished move.
 * @property {(sets: number[][], weights: Mix) => void} [onNewSets] Is asked for a mix with a set
 *   that the data lack.
 * @property {(what: {customer: number} | {reply: number[]}) => void} [onPick] Makes customers and
 *   replies clickable.
 * @property {() => void} [onCampaigns] Follows a whole run of campaigns.
 */

const PANEL_ORDER = [
  "meter",
  "odds",
  "targets",
  "replies",
  "table",
  "answers",
  "market",
  "campaigns",
];

export class Board {
  /**
   * @type {{meter?: MeterPanel, odds?: OddsPanel, replies?: RepliesPanel, table?: TablePanel,
   *   targets?: TargetsPanel, market?: MarketPanel, campaigns?: CampaignsPanel}}
   */
  panels = {};
  /** @type {Record<string, HTMLElement>} Each panel's element. */
  sections = {};
  /** @type {Picker} */
  picker = new Picker(this);
  dragging = false;
  hasMoved = false;
  /** The size of the type, in pixels. */
  em = 16;
  /** The width at which the panels were drawn. */
  width = 0;
  /** The values at the two ends of the leader's scales. */
  floor = 0;
  ceiling = 1;
  /** @type {MixData[]} The mixes that the user committed to while the curve was hidden. */
  commitments = [];

  /**
   * @param {HTMLElement} root
   * @param {BoardData} data It is changed in place if the scene lets the user edit the payoffs.
   * @param {Scene} scene
   * @param {Listeners} listeners
   */
  constructor(root, data, scene, listeners) {
    this.root = root;
    this.data = data;
    this.scene = scene;
    this.listeners = listeners;
    /** The sets in the mix, as places in the data's list. */
    this.sets = scene.mix.sets;
    this.weights = inLowestTerms(scene.mix.weights.map(BigInt));
    this.forced = scene.forced;
    this.played = scene.played;
    this.payoffs = new PayoffTable(data, this.sets, scene.slack);
    this.outcome = this.payoffs.play(this.weights);
    root.classList.add("board");
    this.noteCommitment();
    this.rebuild();
    this.resizing = new ResizeObserver(() => {
      if (root.clientWidth === this.width && this.fontSize() === this.em) return;
      // A frame later, since drawing changes the very height that is being observed.
      requestAnimationFrame(() => this.rebuild());
    });
    this.resizing.observe(root);
  }

  /** Call this when the board is taken off the page. */
  close() {
    this.resizing.disconnect();
    this.panels.campaigns?.stop();
  }

  /**
   * Sets the board up anew. With `keepMix`, the mix and the data stay as the user left them.
   * @param {BoardData} data
   * @param {Scene} scene
   */
  show(data, scene, keepMix = false) {
    const isSame = layoutOf(scene) === layoutOf(this.scene) &&
      String(this.sets) === String(scene.mix.sets);
    const isRevealed = this.hides("curve") && !scene.hidden.includes("curve");
    if (scene.board !== this.scene.board) this.commitments = [];
    this.scene = scene;
    if (!keepMix) {
      this.data = data;
      this.sets = scene.mix.sets;
      this.weights = inLowestTerms(scene.mix.weights.map(BigInt));
      this.forced = scene.forced;
      this.played = scene.played;
    }
    if (isSame) {
      this.update();
    } else {
      this.picker.draft = [];
      this.rebuild();
    }
    if (isRevealed) this.panels.odds?.fadeIn();
  }

  /** Draws all panels afresh. */
  rebuild() {
    const restoreFocus = this.rememberFocus();
    this.panels.campaigns?.stop();
    // Emptied for a moment, the board would let the page jump to its top.
    this.root.style.minHeight = `${this.root.offsetHeight}px`;
    this.root.replaceChildren();
    const grid = html(this.root, "div", "panels");
    const names = PANEL_ORDER.filter((name) => this.shows(name));
    grid.classList.add(...names.map((name) => `with-${name}`));
    grid.classList.toggle("without-handle", !this.scene.hasHandle);
    this.sections = Object.fromEntries(names.map((name) => [name, html(grid, "section", name)]));
    this.width = this.root.clientWidth;
    this.em = this.fontSize();
    this.panels = {};
    this.makeMixPanels();
    const { table, answers, market, campaigns } = this.sections;
    if (answers && this.scene.answers) {
      answers.innerHTML = this.scene.answers[0];
      html(answers, "p", "note", this.scene.answers[1]);
    }
    if (table) this.panels.table = new TablePanel(this, table);
    if (this.data.market) {
      if (market) this.panels.market = new MarketPanel(this, market, this.data.market);
      if (campaigns) this.panels.campaigns = new CampaignsPanel(this, campaigns, this.data.market);
    }
    // The pictures take the room that is left once all the words are in place.
    this.update();
    this.panels.odds?.draw();
    this.panels.market?.draw();
    this.update();
    this.root.style.minHeight = "";
    restoreFocus();
  }

  /** Draws afresh only the panels that depend on the sets and their payoffs. */
  rebuildMix() {
    const restoreFocus = this.rememberFocus();
    this.makeMixPanels();
    this.update();
    this.panels.odds?.draw();
    this.update();
    restoreFocus();
  }

  makeMixPanels() {
    this.payoffs = new PayoffTable(this.data, this.sets, this.scene.slack);
    const values = [
      ...this.payoffs.range("leader"),
      ...this.marks().map((mark) => mark.value),
      ...this.scene.dots.flatMap(({ value }) => (value ? [readRatio(value)] : [])),
    ].map(toFloat);
    this.floor = this.data.market ? 0 : Math.min(...values);
    this.ceiling = Math.max(...values);
    if (this.ceiling === this.floor) this.ceiling += 1;
    const { meter, odds, targets, replies } = this.sections;
    for (const section of [meter, odds, targets, replies]) section?.replaceChildren();
    if (meter) this.panels.meter = new MeterPanel(this, meter);
    if (odds) this.panels.odds = new OddsPanel(this, odds);
    if (targets) this.panels.targets = new TargetsPanel(this, targets);
    if (replies) this.panels.replies = new RepliesPanel(this, replies);
  }

  /** Returns a function that gives the focus to whatever has replaced the element that has it. */
  rememberFocus() {
    const focused = this.root.querySelector(":focus");
    return () => {
      if (!focused || focused.isConnected) return;
      const stops = [...this.root.querySelectorAll("[tabindex]")];
      const stop = stops.find((other) => other.ariaLabel === focused.ariaLabel) ?? stops[0];
      if (stop instanceof HTMLElement || stop instanceof SVGElement) {
        stop.focus({ preventScroll: true });
      }
    };
  }

  fontSize() {
    return parseFloat(getComputedStyle(this.root).fontSize) || this.em;
  }

  update() {
    this.outcome = this.payoffs.play(this.weights);
    this.outcome.profile = this.forced ?? this.played ?? this.outcome.profile;
    this.root.classList.toggle("waiting", !this.isAnswered());
    for (const panel of Object.values(this.panels)) panel.update();
  }

  // The user's moves

  /** @param {Mix} weights */
  move(weights) {
    const next = this.payoffs.writable(weights);
    if (String(next) === String(this.weights)) return;
    this.weights = next;
    this.played = null;
    this.hasMoved = true;
    this.update();
    this.listeners.onMove?.();
  }

  release() {
    const { hasMoved } = this;
    this.dragging = this.hasMoved = false;
    if (!hasMoved) return;
    if (this.noteCommitment()) this.panels.odds?.picture?.drawDots();
    this.update();
    this.listeners.onRelease?.();
  }

  /** While the curve is hidden, each mix that is let go of leaves a dot. Returns whether it did. */
  noteCommitment() {
    if (!this.hides("curve") || !this.isAnswered()) return false;
    this.commitments.push(this.mix());
    return true;
  }

  /** @param {number} reply */
  force(reply) {
    this.forced = [reply];
    this.update();
    this.listeners.onRelease?.();
  }

  /**
   * @param {number[]} sets Places in the data's list.
   * @param {Mix} weights
   */
  useSets(sets, weights) {
    this.sets = sets;
    this.weights = inLowestTerms(weights);
    this.played = null;
    this.noteCommitment();
    // Where the layout stays, so does the market, and the follower's marker is seen to jump.
    if (this.scene.clicks === "mix" || !this.data.market) this.rebuild();
    else this.rebuildMix();
    this.listeners.onRelease?.();
  }

  /** @param {string} edges Those to light in the market, such as "0:1 2:1". */
  light(edges) {
    this.panels.market?.drawing?.light(edges);
  }

  // What the panels read

  /** @param {string} panel */
  shows(panel) {
    return this.scene.panels.includes(panel);
  }

  /** @param {"curve" | "lines"} part */
  hides(part) {
    return this.scene.hidden.includes(part);
  }

  /** Whether the follower's reply to this mix, and what comes of it, may be shown. */
  isAnswered() {
    if (this.data.isSealed || (this.scene.noise && !this.noisyAnswer())) return false;
    if (this.scene.clicks === "reply") return this.forced !== null;
    return !this.hides("curve") || (this.scene.hasHandle && !this.hasMoved);
  }

  /** The replies to point out in the game's picture. Without a meter or a reply, nobody has moved. */
  repliesOnShow() {
    const hasMoved = this.shows("meter") || this.scene.clicks === "reply" || this.scene.played;
    return this.isAnswered() && hasMoved ? this.outcome.profile : [];
  }

  /** The places in the mix that the user sees. Idle guards have one too, which is left out. */
  places() {
    return [...this.sets.keys()].slice(0, this.data.guards ? -1 : undefined);
  }

  /** @param {number} place In the mix. */
  setAt(place) {
    return this.data.sets[this.sets[place]];
  }

  /**
   * A set's weight, or a target's coverage.
   * @param {number} place In the mix.
   * @returns {Ratio}
   */
  weight(place) {
    return [this.payoffs.guards * this.weights[place], sum(this.weights)];
  }

  /** What a noisy follower does against a mix, if Python has worked that out. */
  noisyAnswer(weights = this.weights) {
    const { noise, mix } = this.scene;
    return String(mix.sets) === String(this.sets) ? noise?.answers[String(weights)] : undefined;
  }

  /**
   * The leader's value, by default with the mix on the board.
   * @param {Mix} [weights]
   * @returns {Ratio}
   */
  value(weights) {
    const noisy = this.noisyAnswer(weights);
    if (noisy) return readRatio(noisy.value);
    if (weights) return this.payoffs.value(weights, this.forced ?? undefined);
    return this.payoffs.value(this.weights, this.outcome.profile);
  }

  /**
   * Where a value of the leader's lies on its scale, from 0 to 1.
   * @param {Ratio} value
   */
  height(value) {
    return (toFloat(value) - this.floor) / (this.ceiling - this.floor);
  }

  /**
   * The mix, in the form that `Board.read_mix` takes in Python.
   * @returns {MixData}
   */
  mix() {
    return { sets: this.sets, weights: this.weights.map(String) };
  }

  /** A market has one type of follower. This is its reply. */
  marketReply() {
    return this.data.replies[this.outcome.profile[0]];
  }

  /** @param {number} type */
  followerName(type) {
    const { types } = this.data;
    return types.length > 1 ? `Type “${types[type].name}”` : "The follower";
  }

  /**
   * A type with its prior, such as "Smuggler (0.4)".
   * @param {number} type
   */
  typeText(type) {
    const { priors } = this.payoffs;
    const prior = weightText([priors[type], sum(priors)], this.data.fractions);
    return `${this.data.types[type].name} (${prior})`;
  }

  /**
   * A sentence without its full stop, such as "The follower plays {TV}".
   * @param {Profile} profile
   */
  playText(profile, verb = this.data.guards ? "attacks" : "plays") {
    const { replies } = this.data;
    return profile
      .map((r) => `${this.followerName(replies[r].type)} ${verb} ${replies[r].label}`)
      .join(". ");
  }

  /**
   * The replies alone, for a picture.
   * @param {Profile} profile
   */
  profileLabel(profile) {
    return `◆${profile.map((reply) => this.data.replies[reply].label).join(" / ")}`;
  }

  /** @param {Ratio} value */
  say(value) {
    return valueText(value, this.data.fractions && this.data.tie === "0");
  }

  /**
   * How often a noisy follower plays a reply. It is never quite 0% or 100%.
   * @param {number} reply
   */
  chanceText(reply) {
    const percent = Math.round(100 * (this.noisyAnswer()?.chances[reply] ?? 0));
    return { 0: "<1%", 100: ">99%" }[percent] ?? `${percent}%`;
  }

  mediaSets() {
    return this.sets.map((_, place) => this.setAt(place).media);
  }

  /** The mix as it is typed, with no weight rounded. */
  typedMix() {
    const used = this.places().filter((place) => this.weights[place] > 0n);
    return (used.length ? used : [0])
      .map((place) => `${this.setAt(place).typed}: ${exactWeightText(this.weight(place), false)}`)
      .join(", ");
  }

  /** The mix in words, with no weight rounded. */
  mixText() {
    if (this.sets.length === 1) return `always ${this.setAt(0).name}`;
    const parts = this.places().map((place) => {
      const weight = exactWeightText(this.weight(place), this.data.fractions);
      return `${weight} on ${this.setAt(place).name}`;
    });
    return parts.join(", ");
  }

  /** The values to compare the leader's with. */
  marks() {
    if (this.scene.clicks !== "payoffs") {
      return this.scene.marks.map(({ label, value }) => ({ label, value: readRatio(value) }));
    }
    // For an edited table Python has no marks, so they are read off the curve: its ends and its top.
    const ends = [this.payoffs.pure(0), this.payoffs.pure(1)];
    return [
      { label: "best pure", value: ends.map((mix) => this.payoffs.value(mix)).sort(compare)[1] },
      { label: "optimum", value: new MixLine(this.payoffs, ends[0], ends[1]).highest() },
    ];
  }

  /**
   * The weights with which the sets in use make that mix. Null if they cannot.
   * @param {MixData | null} mix
   * @returns {Mix | null}
   */
  weightsFor(mix) {
    if (!mix) return null;
    const weights = this.sets.map((held) => BigInt(mix.weights[mix.sets.indexOf(held)] ?? 0));
    return sum(weights) === sum(mix.weights.map(BigInt)) ? inLowestTerms(weights) : null;
  }

  /** The starred mix, if it may be shown and the sets in use can make it. */
  star() {
    return this.hides("curve") ? null : this.weightsFor(this.scene.star);
  }

  /** The scene's dots and the user's own, as far as the sets in use can make them. Faint first. */
  dots() {
    /** @type {Map<string, Dot>} */
    const dots = new Map();
    /** @type {(dot: Omit<Dot, "count">) => void} */
    const add = (dot) => {
      const key = `${dot.weights} ${dot.value} ${dot.isFaint} ${dot.isOwn}`;
      dots.set(key, { ...dot, count: dot.isOwn ? 1 : (dots.get(key)?.count ?? 0) + 1 });
    };
    for (const { mix, value, isFaint } of this.scene.dots) {
      const weights = this.weightsFor(mix);
      if (weights) add({ weights, value: value && readRatio(value), isFaint, isOwn: false });
    }
    for (const mix of this.commitments) {
      const weights = this.weightsFor(mix);
      if (weights) add({ weights, value: this.value(weights), isFaint: false, isOwn: true });
    }
    return [...dots.values()].sort((a, b) => Number(b.isFaint) - Number(a.isFaint));
  }
}

/**
 * All of a scene that decides how the panels are drawn, as text.
 * @param {Scene} scene
 */
function layoutOf(scene) {
  return JSON.stringify({ ...scene, mix: scene.mix.sets, played: null, noise: scene.noise?.curve });
}
