// "Run campaigns": chance picks a set, and then each row's fates by the odds that Python sent.

/** @import { Board } from "./board.js" */
/** @import { MarketData } from "./types.js" */
import { drawBinomial, drawPlace } from "./chance.js";
import { button, html, prefersReducedMotion, set, shape, write } from "./dom.js";
import { clamped, decimal, toFloat } from "./numbers.js";

const CAMPAIGNS = 1000;
const SLOW_MILLISECONDS = [1100, 1100, 900, 700, 500, 400, 300, 200, 150, 100, 80, 60, 40];
/** A mean lies within this many standard errors of the value about 19 times in 20. */
const STANDARD_ERRORS = 1.96;

/** Campaigns of the board's mix against its reply, one after another. */
export class CampaignRun {
  /** @type {number[]} The mean after each campaign. */
  means = [];
  total = 0;

  /**
   * @param {Board} board
   * @param {MarketData} market
   */
  constructor(board, market) {
    const { leader, fates = [], trials = [], variance = [] } = board.marketReply();
    this.rows = market.rows;
    this.people = board.data.people ?? [];
    this.value = toFloat(board.value());
    this.weights = board.sets.map((_, place) => toFloat(board.weight(place)));
    this.sets = board.sets.map((held) => ({ fates: fates[held], trials: trials[held] }));
    // A campaign strays from its set's value, and that set's value from the mix's.
    this.variance = 0;
    for (const [place, held] of board.sets.entries()) {
      const gap = toFloat([BigInt(leader[held]), board.payoffs.unit]) - this.value;
      this.variance += this.weights[place] * (variance[held] + gap ** 2);
    }
  }

  /**
   * Half the width of the band in which the mean of `count` campaigns should lie.
   * @param {number} count
   */
  halfBand(count) {
    return STANDARD_ERRORS * Math.sqrt(this.variance / count);
  }

  /** Plays one campaign. Returns the set's place, three shares for each row, and the total kept. */
  play() {
    const place = drawPlace(this.weights);
    const { fates, trials } = this.sets[place];
    const shares = [];
    let total = 0;
    for (const [row, people] of this.people.entries()) {
      const [keep, steal, win] = fates.slice(3 * row, 3 * row + 3);
      const kept = drawBinomial(trials[row], (keep * people) / trials[row]);
      const stolen = drawBinomial(people - kept, steal && steal / (1 - keep));
      const won = drawBinomial(
        people - kept - stolen,
        win && win / Math.max(1 - keep - steal, win),
      );
      shares.push(kept / people, stolen / people, won / people);
      total += (this.rows[row].size * kept) / people;
    }
    this.total += total;
    this.means.push(this.total / (this.means.length + 1));
    return { place, shares, total };
  }

  /**
   * A number with enough digits to place it in the last band.
   * @param {number} number
   */
  say(number) {
    const needed = this.variance
      ? Math.ceil(Math.log10(this.value / this.halfBand(CAMPAIGNS))) + 2
      : 6;
    return decimal(number, Math.min(Math.max(needed, 4), 15));
  }
}

export class CampaignsPanel {
  /** @type {{run: CampaignRun, line: SVGElement} | null} The run that is going on. */
  running = null;
  timer = 0;
  /** The mix and the reply that the panel's words are about. */
  about = "";

  /**
   * @param {Board} board
   * @param {HTMLElement} panel
   * @param {MarketData} market
   */
  constructor(board, panel, market) {
    this.board = board;
    this.market = market;
    this.button = button(panel, "", () => (this.running ? this.play(CAMPAIGNS) : this.start()));
    this.coin = html(panel, "span", "coin");
    this.words = html(panel, "p", "note");
    this.trail = html(panel, "div", "trail");
    this.update();
  }

  start() {
    const run = new CampaignRun(this.board, this.market);
    const { clientWidth: width, clientHeight: height } = this.trail;
    this.trail.replaceChildren();
    const svg = shape(this.trail, "svg", { width, height, role: "img" });
    set(svg, { "aria-label": "The running mean, in the band where it should lie" });
    const counts = Array.from({ length: 31 }, (_, step) => CAMPAIGNS ** (step / 30));
    const upper = counts.map((count) => this.point(run, count, run.value + run.halfBand(count)));
    const lower = counts.map((count) => this.point(run, count, run.value - run.halfBand(count)));
    shape(svg, "polygon", { points: [...upper, ...lower.reverse()].join(" "), class: "expected" });
    shape(svg, "line", { x1: 0, x2: width, y1: height / 2, y2: height / 2, class: "mark" });
    this.running = { run, line: shape(svg, "polyline", { class: "value" }) };
    write(this.button, "Skip to the end");
    this.play(prefersReducedMotion() ? CAMPAIGNS : 1);
  }

  /**
   * Where a mean of `count` campaigns lies on the trail, as "x,y". The counts are on a log scale.
   * @param {CampaignRun} run
   * @param {number} count
   * @param {number} mean
   */
  point(run, count, mean) {
    const { clientWidth: width, clientHeight: height } = this.trail;
    const x = (width * Math.log(count)) / Math.log(CAMPAIGNS);
    const offset = run.variance ? (mean - run.value) / (2 * run.halfBand(2)) : 0;
    return `${x.toFixed(1)},${(2 + (height - 4) * clamped(0.5 - offset)).toFixed(1)}`;
  }

  /**
   * Plays some more campaigns, shows the last, and goes on after a pause.
   * @param {number} more
   */
  play(more) {
    if (!this.running) return;
    const { board, running: { run, line } } = this;
    const until = Math.min(run.means.length + more, CAMPAIGNS);
    let last = run.play();
    while (run.means.length < until) last = run.play();
    set(line, { points: run.means.map((mean, k) => this.point(run, k + 1, mean)).join(" ") });
    this.coin.classList.add("tossed");
    if (until === CAMPAIGNS) {
      this.finish(run);
      return;
    }
    const { media, label } = board.setAt(last.place);
    board.panels.market?.drawing?.show(new Map(media.map((id) => [id, 1])), last.shares);
    const bought = `${board.sets.length > 1 ? "the coin says" : "the leader buys"} ${label}`;
    const [kept, mean] = [decimal(last.total, 4), run.say(run.means[until - 1])];
    write(this.words, `Campaign ${until}: ${bought}, which keeps ${kept}. Mean: ${mean}.`);
    const wait = SLOW_MILLISECONDS[until - 1] ?? 30;
    if (wait > 300) this.coin.animate({ transform: ["rotateY(0)", "rotateY(720deg)"] }, 300);
    this.timer = setTimeout(() => this.play(Math.ceil(until / 25)), wait);
  }

  /** @param {CampaignRun} run */
  finish(run) {
    const { board } = this;
    this.stop();
    board.panels.market?.update();
    const half = run.halfBand(CAMPAIGNS);
    const [low, high] = [Math.max(run.value - half, 0), run.value + half].map((end) =>
      run.say(end)
    );
    const sentences = [
      `The mean of ${CAMPAIGNS.toLocaleString("en")} campaigns is ${
        run.say(run.total / CAMPAIGNS)
      }.`,
      `The value is ${board.say(board.value())}.`,
      half ? `About 19 runs in 20 end between ${low} and ${high}.` : "Chance plays no part here.",
    ];
    write(this.words, sentences.join(" "));
    board.listeners.onCampaigns?.();
  }

  stop() {
    clearTimeout(this.timer);
    this.running = null;
    write(this.button, "Run campaigns");
  }

  /** Any move makes the campaigns so far meaningless. */
  update() {
    const { sets, weights, outcome } = this.board;
    const about = `${sets} ${weights} ${outcome.profile}`;
    if (about === this.about) return;
    this.about = about;
    this.stop();
    this.trail.replaceChildren();
    this.coin.classList.remove("tossed");
    write(this.words, "Play it out many times, and watch the mean.");
  }
}
