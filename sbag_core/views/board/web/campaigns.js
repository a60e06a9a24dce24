// "Run campaigns": Python's seeded draws pick a set and each customer's fate from the tables.

const SLOW_MILLISECONDS = [1100, 1100, 900, 700, 500, 400, 300, 200, 150, 100, 80, 60, 40];

class Campaigns {
  runs = 0;

  constructor(board, panel) {
    this.board = board;
    this.button = html(panel, "button", "", "Run campaigns");
    this.button.onclick = () => (this.timer ? this.finish() : this.start());
    this.coin = html(panel, "span", "coin");
    this.words = html(panel, "p", "note");
    this.stage = html(panel, "div", "trail");
    this.update();
  }

  start() {
    const { clientWidth: width, clientHeight: height } = this.stage;
    const { board } = this;
    this.update();
    this.runs++;
    this.button.textContent = "Skip to the end";
    const svg = shape(this.stage, "svg", { width, height, role: "img", "aria-label": "The running mean, against the value" });
    const value = toFloat(board.outcome.value);
    const spread = Math.max(value, board.ceiling / 4);
    this.place = (count, mean) => {
      const x = (width * Math.log(count)) / Math.log(board.draws.coins.length);
      return `${x.toFixed(1)},${(2 + (height - 4) * clamped(0.5 - (mean - value) / spread)).toFixed(1)}`;
    };
    shape(svg, "line", { x1: 0, x2: width, y1: height / 2, y2: height / 2, class: "mark" });
    this.line = shape(svg, "polyline", { class: "value" });
    if (isCalm()) this.finish();
    else this.tick();
  }

  tick() {
    const count = this.points.length;
    const wait = SLOW_MILLISECONDS[count];
    this.play(wait ? 1 : Math.ceil(count / 25));
    if (wait > 300) this.coin.animate({ transform: ["rotateY(0)", "rotateY(720deg)"] }, 300);
    if (this.points.length >= this.board.draws.coins.length) this.finish();
    else this.timer = setTimeout(() => this.tick(), wait ?? 30);
  }

  // Plays some more campaigns, and shows the last.
  play(more) {
    const { board } = this;
    const until = Math.min(this.points.length + more, board.draws.coins.length);
    let last = null;
    while (this.points.length < until) {
      last = this.campaign(this.points.length);
      this.total += last.kept;
      this.points.push(this.place(this.points.length + 1, this.total / (this.points.length + 1)));
    }
    if (!last) return;
    const { media, label } = board.setAt(last.place);
    set(this.line, { points: this.points.join(" ") });
    this.coin.classList.add("tossed");
    board.parts.market.show(new Map(media.map((id) => [id, 1])), board.outcome.reply, last.fates);
    const bought = board.sets.length > 1 ? "the coin says" : "the leader buys";
    write(this.words, `Campaign ${until}: ${bought} ${label}, which keeps ${decimal(last.kept, 4)}. Mean: ${this.mean()}.`);
  }

  campaign(number) {
    const { board } = this;
    const card = (deck, place) => (deck[(place + 101 * this.runs) % deck.length] + 0.5) / deck.length;
    const place = pick(board.sets.map((_, k) => toFloat(board.weight(k))), card(board.draws.coins, number));
    const table = board.data.replies[board.outcome.reply].fates[board.sets[place]];
    const fates = table.map(() => 0);
    let [kept, stride] = [0, 0];
    board.data.market.rows.forEach(({ size, dice }, row) => {
      const chances = table.slice(3 * row, 3 * row + 3);
      for (let die = 0; die < dice; die++) {
        const fate = pick([...chances, 1], card(board.draws.dice, ++stride * (number + stride)));
        if (fate < 3) fates[3 * row + fate] += 1 / dice;
      }
      kept += size * fates[3 * row];
    });
    return { place, fates, kept };
  }

  mean() {
    return decimal(this.total / this.points.length, 4);
  }

  finish() {
    const { board } = this;
    this.stop();
    this.play(Infinity);
    board.parts.market.update(board.outcome);
    const count = this.points.length.toLocaleString("en");
    write(this.words, `The mean of ${count} campaigns is ${this.mean()}. The value is ${board.say(board.outcome.value)}.`);
    board.listeners.onCampaigns?.();
  }

  stop() {
    clearTimeout(this.timer);
    this.timer = null;
    write(this.button, "Run campaigns");
  }

  // Any move makes the campaigns so far meaningless.
  update() {
    if (this.points?.length === 0) return;
    this.stop();
    Object.assign(this, { points: [], total: 0 });
    this.stage.replaceChildren();
    this.coin.classList.remove("tossed");
    write(this.words, "Play it out many times, and watch the mean.");
  }
}

// The place at which the running total of `chances` passes `draw`.
function pick(chances, draw) {
  const place = chances.findIndex((chance) => (draw -= chance) < 0);
  return place < 0 ? chances.findLastIndex((chance) => chance > 0) : place;
}
