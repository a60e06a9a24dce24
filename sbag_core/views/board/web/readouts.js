// The parts that show numbers: the leader's value, the ranked replies, and the payoff table.

class Meter {
  constructor(board, panel) {
    this.board = board;
    const status = html(panel, "div", "status");
    status.setAttribute("role", "status");
    html(status, "span", "note", board.scene.slack === null ? "Leader's value " : "Leader's value, at worst ");
    this.value = html(status, "b");
    const gauge = html(panel, "div", "gauge");
    const rail = html(gauge, "div", "rail");
    this.fill = html(rail, "div", "fill");
    board.marks().forEach(({ label, value }, place) => {
      const share = clamped(toFloat(value) / board.ceiling);
      html(rail, "div", "notch").style.left = `${100 * share}%`;
      // Alternately above and below, and slid inwards at the ends, so that they never collide.
      const words = html(gauge, "span", place % 2 ? "mark above" : "mark", `${label} ${board.say(value)}`);
      Object.assign(words.style, { left: `${100 * share}%`, translate: `${-100 * share}%` });
    });
    this.news = html(panel, "div", "news");
  }

  update({ reply, value }, before) {
    const { board } = this;
    write(this.value, board.say(value));
    this.fill.style.width = `${100 * clamped(toFloat(value) / board.ceiling)}%`;
    const name = board.data.replies[reply].label;
    if (!before) write(this.news, board.forced === null ? `The follower plays ${name}.` : `The follower is made to play ${name}.`);
    if (!before || before.reply === reply) return;
    // Against the old reply, this very mix would have been worth more or less.
    const jump = compare(value, board.payoffs.value(board.weights, before.reply));
    const verdicts = ["▼ The value drops.", "", "▲ The value rises."];
    write(this.news, `The follower switches to ${name}. ${verdicts[jump + 1]}`);
    if (!isCalm()) this.news.animate({ opacity: [0.2, 1] }, 350);
  }
}

class Replies {
  rows = new Map();

  constructor(board, panel) {
    this.board = board;
    html(panel, "h3", "", "The follower's replies");
    this.list = html(panel, "div", "ranking");
    this.count = Math.min(board.data.ranked, board.data.replies.length);
    this.list.style.height = `${1.5 * this.count}em`;
    this.remark = html(panel, "p", "note remark");
    this.most = toFloat([largest(board.payoffs.follower.flat()), board.payoffs.unit]) || 1;
  }

  row(reply) {
    if (!this.rows.has(reply)) {
      const { name, label, media } = this.board.data.replies[reply];
      const element = html(this.list, "div", "reply");
      element.title = name;
      html(element, "i", "marker");
      html(element, "span", "name", label);
      const bar = html(html(element, "div", "room"), "div", "bar");
      this.rows.set(reply, { element, bar, value: html(element, "b") });
      const { onPick } = this.board.listeners;
      if (onPick) makeButton(element, name, () => onPick({ reply: media }));
    }
    return this.rows.get(reply);
  }

  update({ reply, follower, behind, scale, possible }) {
    const { board } = this;
    const byGap = (a, b) => compare([behind[a], 1n], [behind[b], 1n]) || (b === reply) - (a === reply) || a - b;
    const order = [...behind.keys()].sort(byGap);
    const shown = order.slice(0, this.count);
    if (!shown.includes(reply)) shown[this.count - 1] = reply;
    for (const [other, { element }] of this.rows) element.hidden = !shown.includes(other);
    const top = toFloat([follower[order[0]], scale]) / this.most;
    shown.forEach((other, rank) => {
      const { element, bar, value } = this.row(other);
      element.style.transform = `translateY(${100 * rank}%)`;
      element.classList.toggle("played", other === reply);
      element.classList.toggle("possible", possible.includes(other));
      // However small a decisive gap is, its bar is visibly shorter.
      const share = toFloat([follower[other], scale]) / this.most;
      bar.style.transform = `scaleX(${Math.max(behind[other] ? Math.min(share, top - 0.06) : share, 0)})`;
      write(value, board.say([follower[other], scale]));
    });
    write(this.remark, `${this.lead(order, behind, scale, reply, possible)} ${board.data.repliesNote ?? ""}`);
  }

  lead([first, second], behind, scale, reply, possible) {
    if (second === undefined) return "";
    const { board } = this;
    const name = (other) => board.data.replies[other].label;
    const gap = (other) => board.say([behind[other], scale]);
    if (behind[reply] && board.forced === null) return `${name(reply)} is only ${gap(reply)} behind, so the follower may slip to it.`;
    if (behind[second]) return `${name(first)} is ahead by ${gap(second)}.`;
    if (board.forced !== null) return "The first replies tie.";
    return `A tie, which goes ${board.scene.slack === null ? "to" : "against"} the leader.`;
  }
}

class PayoffTable {
  constructor(board, panel) {
    this.board = board;
    html(panel, "h3", "", "The table");
    const table = html(html(panel, "div", "scroller"), "table");
    const head = html(table, "tr");
    html(head, "td", "note", "Leader ↓ Follower →");
    this.heads = board.data.replies.map(({ label }) => html(head, "th", "", label));
    this.cells = board.sets.map((held, place) => {
      const row = html(table, "tr");
      html(row, "th", "", board.setAt(place).label);
      return board.data.replies.map((reply) => this.cell(html(row, "td"), reply, held));
    });
    html(panel, "p", "note", "In each cell: the leader's value, then the follower's.");
    if (board.scene.clicks === "payoffs") this.remark = html(panel, "p", "note remark");
  }

  cell(cell, reply, held) {
    const { board } = this;
    for (const player of ["leader", "follower"]) {
      const value = [BigInt(reply[player][held]), board.payoffs.unit];
      if (board.scene.clicks !== "payoffs") {
        html(cell, "b", player, board.say(value));
        continue;
      }
      const box = set(html(cell, "input", player), { type: "number", min: 0, max: 99, step: "any", value: toFloat(value) });
      box.setAttribute("aria-label", `The ${player}'s value for ${board.data.sets[held].name} against ${reply.name}`);
      // The curve follows each keystroke, but only a finished number counts as a move.
      let finished = box.value;
      const apply = () => {
        const hundredths = Math.round(100 * box.valueAsNumber);
        const isFine = box.validity.valid && Math.abs(hundredths - 100 * box.valueAsNumber) < 1e-6;
        box.setAttribute("aria-invalid", !isFine);
        if (isFine) reply[player][held] = String((BigInt(hundredths) * board.payoffs.unit) / 100n);
        if (isFine) board.redraw(OF_THE_MIX);
        else write(this.remark, "Type a number from 0 to 99, with two decimals at most.");
        return isFine;
      };
      box.oninput = apply;
      box.onchange = () => {
        if (apply()) {
          finished = box.value;
          return board.listeners.onRelease?.();
        }
        box.value = finished;
        apply();
        write(this.remark, `That was not a number from 0 to 99 with two decimals at most, so ${finished} stays.`);
      };
    }
    return cell;
  }

  update({ reply }) {
    const { board } = this;
    // Without a meter or the replies, nobody has moved yet.
    const isLive = board.shows("meter");
    this.heads.forEach((head, other) => head.classList.toggle("played", isLive && other === reply));
    this.cells.forEach((row, place) =>
      row.forEach((cell, other) => cell.style.setProperty("--weight", isLive && other === reply ? toFloat(board.weight(place)) : 0)),
    );
    if (board.scene.clicks === "payoffs") write(this.remark, this.stableCells());
  }

  stableCells() {
    const { payoffs, data } = this.board;
    const stable = data.replies.flatMap((reply, r) =>
      this.board.sets.flatMap((_, s) => {
        const [f, g] = [payoffs.leader[r][s], payoffs.follower[r][s]];
        if (f < largest(payoffs.leader[r]) || g < largest(payoffs.follower.map((row) => row[s]))) return [];
        return [`${this.board.setAt(s).label} against ${reply.label} gives the leader ${this.board.say([f, payoffs.unit])}`];
      }),
    );
    return stable.length ? `Nash equilibrium: ${stable.join("; ")}.` : "No cell is a Nash equilibrium.";
  }
}
