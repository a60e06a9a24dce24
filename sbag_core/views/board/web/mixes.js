// Weighted sums of the payoffs that Python sent. Nothing here knows how a payoff comes about.
// A mix is a list of whole weights, one for each set in use; their total stands for 1.

const FINEST = 1_000_000n;

class Payoffs {
  // `sets` are places in the board's list. `slack` is null for a follower who never errs.
  constructor(data, sets, slack) {
    const inUse = (texts) => sets.map((place) => BigInt(texts[place]));
    this.leader = data.replies.map((reply) => inUse(reply.leader));
    this.follower = data.replies.map((reply) => inUse(reply.follower));
    this.unit = BigInt(data.unit);
    this.tie = BigInt(data.tie);
    this.slack = slack === null ? null : BigInt(slack);
    this.count = sets.length;
  }

  pure(place) {
    return Array.from({ length: this.count }, (_, other) => (other === place ? 1n : 0n));
  }

  // Both payoffs of every reply, as numerators over `scale`, and the reply that is played.
  play(weights) {
    const total = sum(weights);
    const follower = this.follower.map((row) => dot(row, weights));
    const leader = this.leader.map((row) => dot(row, weights));
    const [most, tie] = [largest(follower), this.tie * total];
    const behind = follower.map((g) => (most - g <= tie ? 0n : most - g));
    const possible = [...behind.keys()].filter((r) => behind[r] === 0n || behind[r] < (this.slack ?? 0n) * total);
    // Of the possible replies the leader's best, or with a slack its worst; of those, the first.
    const liking = (r) => (this.slack === null ? leader[r] : -leader[r]);
    const top = largest(possible.map(liking));
    const reply = possible.find((r) => top - liking(r) <= tie);
    return { reply, possible, leader, follower, behind, scale: total * this.unit };
  }

  value(weights, reply) {
    reply ??= this.play(weights).reply;
    return [dot(this.leader[reply], weights), sum(weights) * this.unit];
  }

  // The replies that may be played somewhere between these mixes: no other is ahead at them all.
  hopeful(mixes) {
    const room = mixes.map((mix) => (this.tie + (this.slack ?? 0n)) * sum(mix));
    const payoffs = this.follower.map((row) => mixes.map((mix) => dot(row, mix)));
    const isAhead = (other, own) => other.every((g, place) => g - own[place] > room[place]);
    return [...payoffs.keys()].filter((r) => !payoffs.some((other) => isAhead(other, payoffs[r])));
  }

  // A mix too long to write down gives way to the best of its neighbours in millionths.
  writable(weights) {
    const exact = inLowestTerms(weights);
    if (sum(exact) <= FINEST) return exact;
    const near = rounded(exact, FINEST);
    const used = [...near.keys()].filter((place) => near[place] > 1n);
    const moved = (from, to) => near.map((weight, place) => weight - BigInt(place === from) + BigInt(place === to));
    const choices = [near, ...used.flatMap((from) => used.map((to) => moved(from, to)))];
    const values = choices.map((choice) => this.value(choice)[0]);
    return inLowestTerms(choices[values.indexOf(largest(values))]);
  }
}

// To whole parts of `grid`. The largest weight takes up the rounding.
function rounded(weights, grid) {
  const total = sum(weights);
  const parts = weights.map((weight) => (2n * weight * grid + total) / (2n * total));
  parts[weights.indexOf(largest(weights))] += grid - sum(parts);
  return parts;
}

// The mix that lies a share `top / bottom` of the way from one mix to another.
function between(start, end, [top, bottom]) {
  const [first, second] = [(bottom - top) * sum(end), top * sum(start)];
  return inLowestTerms(start.map((weight, place) => first * weight + second * end[place]));
}

// The share of that way at which the weighted sum of `row` crosses 0. Null if it does not.
function crossing(row, start, end) {
  const [here, there] = [dot(row, start) * sum(end), dot(row, end) * sum(start)];
  if (here * there >= 0n) return null;
  return here > 0n ? [here, here - there] : [-here, there - here];
}

const minus = (row, other, more = 0n) => row.map((number, place) => number - other[place] - more);

// The straight way between two mixes, cut into pieces with one reply each.
class Way {
  constructor(payoffs, start, end) {
    Object.assign(this, { payoffs, start, end });
    const { leader, follower, slack } = payoffs;
    const replies = payoffs.hopeful([start, end]);
    const rows = replies.flatMap((r) =>
      replies.flatMap((s) => {
        const level = r < s ? [minus(follower[r], follower[s]), minus(leader[r], leader[s])] : [];
        return slack ? [...level, minus(follower[r], follower[s], slack)] : level;
      }),
    );
    const found = rows.map((row) => crossing(row, start, end)).filter(Boolean);
    const cuts = [[0n, 1n], ...found.sort(compare), [1n, 1n]];
    this.pieces = [];
    for (let place = 1; place < cuts.length; place++) {
      const [from, to] = [cuts[place - 1], cuts[place]];
      if (compare(from, to) === 0) continue;
      const { reply } = payoffs.play(this.at([from[0] + to[0], from[1] + to[1]]));
      if (this.pieces.at(-1)?.reply === reply) this.pieces.at(-1).to = to;
      else this.pieces.push({ from, to, reply });
    }
    this.ties = this.pieces.slice(1).map((piece) => piece.from);
  }

  at(share) {
    return between(this.start, this.end, share);
  }

  // The leader's best on the way. Its value is linear on each piece, so that is at a cut.
  highest() {
    const values = [[0n, 1n], ...this.ties, [1n, 1n]].map((share) => this.payoffs.value(this.at(share)));
    return values.sort(compare).at(-1);
  }
}

// For three sets: each reply that is played somewhere, with the corners of the mixes where it is.
function regions(payoffs) {
  const whole = [0, 1, 2].map((place) => payoffs.pure(place));
  const { leader, follower } = payoffs;
  const replies = payoffs.hopeful(whole);
  const isLevel = (row) => row.every((lead) => lead <= payoffs.tie && -lead <= payoffs.tie);
  const found = [];
  for (const reply of replies) {
    let corners = whole;
    for (const other of replies) {
      let lead = minus(follower[reply], follower[other]);
      // Between replies that always tie the leader's payoff draws the border, and then file order.
      if (isLevel(lead)) lead = minus(leader[reply], leader[other]);
      if (!isLevel(lead)) corners = clipped(corners, lead);
      else if (other < reply) corners = [];
      if (corners.length < 3) break;
    }
    if (corners.length >= 3) found.push({ reply, corners });
  }
  return found;
}

// The part of a convex shape where the weighted sum of `lead` is 0 or more.
function clipped(corners, lead) {
  return corners.flatMap((start, place) => {
    const end = corners[(place + 1) % corners.length];
    const share = crossing(lead, start, end);
    return [...(dot(lead, start) >= 0n ? [start] : []), ...(share ? [between(start, end, share)] : [])];
  });
}
