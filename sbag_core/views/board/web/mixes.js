// Weighted sums of the payoffs that Python sent. Nothing here knows how a payoff comes about.

/** @import { BoardData, Mix, Profile, Ratio, Side } from "./types.js" */
import { compare, dot, inLowestTerms, largest, ONE, smallest, sum, ZERO } from "./numbers.js";

const FINEST = 1_000_000n;

/**
 * @typedef {object} Outcome What a mix leads to. The payoffs are numerators over `scale`.
 * @property {Profile} profile The replies that are played.
 * @property {number[]} possible Those that the follower might play.
 * @property {bigint[]} leader For each reply.
 * @property {bigint[]} follower
 * @property {bigint[]} behind How far each reply is from the best of its type.
 * @property {bigint} scale
 */

/** Both payoffs of the sets in use, against each reply. */
export class PayoffTable {
  /**
   * @param {BoardData} data
   * @param {number[]} sets Places in the board's list.
   * @param {string | null} slack Null for a follower who never errs.
   * @param {number[]} types The types of follower that count, by default all.
   */
  constructor(data, sets, slack, types = [...data.types.keys()]) {
    this.leader = data.replies.map((reply) => sets.map((place) => BigInt(reply.leader[place])));
    this.follower = data.replies.map((reply) => sets.map((place) => BigInt(reply.follower[place])));
    this.priors = types.map((type) => BigInt(data.types[type].prior));
    /** For each type, its replies. */
    this.repliesOf = types.map((type) =>
      [...data.replies.keys()].filter((reply) => data.replies[reply].type === type)
    );
    this.unit = BigInt(data.unit);
    this.tie = BigInt(data.tie);
    this.slack = slack === null ? null : BigInt(slack);
    this.count = sets.length;
    /** A target's weight is its share of the guards, so it is at most 1 over this. */
    this.guards = BigInt(data.guards ?? 1);
  }

  /**
   * The mix that gives the set at `place` all that it can take.
   * @param {number} place
   * @returns {Mix}
   */
  pure(place) {
    const weights = Array.from({ length: this.count }, (_, other) => BigInt(other === place));
    weights[this.count - 1] += this.guards - 1n;
    return weights;
  }

  /**
   * @param {Mix} weights
   * @returns {Outcome}
   */
  play(weights) {
    const total = sum(weights);
    const follower = this.follower.map((row) => dot(row, weights));
    const leader = this.leader.map((row) => dot(row, weights));
    const [tie, slack] = [this.tie * total, (this.slack ?? 0n) * total];
    const behind = follower.map(() => 0n);
    /** @type {number[]} */
    const possible = [];
    const profile = this.repliesOf.map((replies) => {
      const most = largest(replies.map((r) => follower[r]));
      for (const r of replies) behind[r] = most - follower[r] <= tie ? 0n : most - follower[r];
      const own = replies.filter((r) => behind[r] === 0n || behind[r] < slack);
      possible.push(...own);
      // Of the possible replies the leader's best, or with a slack its worst; of those, the first.
      const scores = own.map((r) => (this.slack === null ? leader[r] : -leader[r]));
      const top = largest(scores);
      return own[scores.findIndex((score) => top - score <= tie)];
    });
    return { profile, possible, leader, follower, behind, scale: total * this.unit };
  }

  /**
   * A player's mean value against `profile`, which is by default the one that is played.
   * @param {Mix} weights
   * @param {Side} side
   * @returns {Ratio}
   */
  value(weights, profile = this.play(weights).profile, side = "leader") {
    const values = profile.map((reply) => dot(this[side][reply], weights));
    return [dot(values, this.priors), sum(weights) * this.unit * sum(this.priors)];
  }

  /**
   * The least and the most that a player can get from any mix against any reply.
   * @param {Side} side
   * @returns {Ratio[]}
   */
  range(side) {
    const corners = Array.from({ length: this.count }, (_, place) => this.pure(place));
    const payoffs = this.repliesOf.map((replies) =>
      replies.flatMap((reply) => corners.map((mix) => dot(this[side][reply], mix)))
    );
    const scale = this.guards * this.unit * sum(this.priors);
    return [smallest, largest].map((end) => [dot(payoffs.map(end), this.priors), scale]);
  }

  /**
   * For each type, the replies that may be played somewhere between these mixes: no other is ahead
   * at them all.
   * @param {Mix[]} mixes
   */
  candidates(mixes) {
    const room = mixes.map((mix) => (this.tie + (this.slack ?? 0n)) * sum(mix));
    const payoffs = this.follower.map((row) => mixes.map((mix) => dot(row, mix)));
    /** @type {(other: number, own: number) => boolean} */
    const isAhead = (other, own) => payoffs[other].every((g, k) => g - payoffs[own][k] > room[k]);
    return this.repliesOf.map((replies) =>
      replies.filter((r) => !replies.some((other) => isAhead(other, r)))
    );
  }

  /**
   * The mix itself if it is short enough to write down, or else its best neighbour in millionths.
   * @param {Mix} weights
   */
  writable(weights) {
    const exact = inLowestTerms(weights);
    if (sum(exact) <= FINEST) return exact;
    const near = rounded(exact, FINEST * this.guards);
    const used = [...near.keys()].filter((place) => near[place] > 1n);
    /** @type {(from: number, to: number) => Mix} */
    const moved = (from, to) => near.map((w, k) => w - BigInt(k === from) + BigInt(k === to));
    const choices = [near, ...used.flatMap((from) => used.map((to) => moved(from, to)))]
      .filter((choice) => choice.slice(0, -1).every((weight) => weight <= FINEST));
    if (!choices.length) return exact;
    const values = choices.map((choice) => this.value(choice)[0]);
    return inLowestTerms(choices[values.indexOf(largest(values))]);
  }
}

/**
 * The mix in whole parts of `grid`. The largest weight takes up the rounding.
 * @param {Mix} weights
 * @param {bigint} grid
 */
export function rounded(weights, grid) {
  const total = sum(weights);
  const parts = weights.map((weight) => (2n * weight * grid + total) / (2n * total));
  parts[weights.indexOf(largest(weights))] += grid - sum(parts);
  return parts;
}

/**
 * The mix that lies a share of the way from one mix to another.
 * @param {Mix} start
 * @param {Mix} end
 * @param {Ratio} share
 */
export function between(start, end, [top, bottom]) {
  const [first, second] = [(bottom - top) * sum(end), top * sum(start)];
  return inLowestTerms(start.map((weight, place) => first * weight + second * end[place]));
}

/**
 * The share of that way at which the weighted sum of `row` crosses 0. Null if it does not.
 * @param {bigint[]} row
 * @param {Mix} start
 * @param {Mix} end
 * @returns {Ratio | null}
 */
function crossing(row, start, end) {
  const [here, there] = [dot(row, start) * sum(end), dot(row, end) * sum(start)];
  if (here * there >= 0n) return null;
  return here > 0n ? [here, here - there] : [-here, there - here];
}

/** @type {(row: bigint[], other: bigint[], more?: bigint) => bigint[]} */
const minus = (row, other, more = 0n) => row.map((number, place) => number - other[place] - more);

/** The straight line between two mixes, cut into pieces in which no reply changes. */
export class MixLine {
  /** @type {{from: Ratio, to: Ratio, profile: Profile}[]} */
  pieces = [];

  /**
   * @param {PayoffTable} payoffs
   * @param {Mix} start
   * @param {Mix} end
   */
  constructor(payoffs, start, end) {
    this.payoffs = payoffs;
    this.start = start;
    this.end = end;
    const cuts = [ZERO, ...this.crossings().sort(compare), ONE];
    for (let place = 1; place < cuts.length; place++) {
      const [from, to] = [cuts[place - 1], cuts[place]];
      if (compare(from, to) === 0) continue;
      const { profile } = payoffs.play(this.at([from[0] + to[0], from[1] + to[1]]));
      const last = this.pieces.at(-1);
      if (last && String(last.profile) === String(profile)) last.to = to;
      else this.pieces.push({ from, to, profile });
    }
    /** The shares at which the reply changes. */
    this.ties = this.pieces.slice(1).map((piece) => piece.from);
  }

  /** Every share at which the reply could change, since two replies are level there. */
  crossings() {
    const { leader, follower, slack } = this.payoffs;
    const rows = [];
    for (const replies of this.payoffs.candidates([this.start, this.end])) {
      for (const r of replies) {
        for (const s of replies) {
          if (r < s) rows.push(minus(follower[r], follower[s]), minus(leader[r], leader[s]));
          if (slack) rows.push(minus(follower[r], follower[s], slack));
        }
      }
    }
    return rows.map((row) => crossing(row, this.start, this.end)).filter((share) => share !== null);
  }

  /** @param {Ratio} share */
  at(share) {
    return between(this.start, this.end, share);
  }

  /** The leader's best value on the line. It is linear on each piece, so that is at a cut. */
  highest() {
    const values = [ZERO, ...this.ties, ONE].map((share) => this.payoffs.value(this.at(share)));
    return values.sort(compare)[values.length - 1];
  }
}

/**
 * For three sets: each profile that is played somewhere, with the corners of the mixes where it is.
 * @param {PayoffTable} payoffs
 */
export function regions(payoffs) {
  const whole = [0, 1, 2].map((place) => payoffs.pure(place));
  /** @type {{profile: Profile, corners: Mix[]}[]} */
  let found = [{ profile: [], corners: whole }];
  // Each type cuts up the regions of the types before it.
  for (const replies of payoffs.candidates(whole)) {
    found = found.flatMap(({ profile, corners }) =>
      replies.map((reply) => ({
        profile: [...profile, reply],
        corners: wherePlayed(payoffs, reply, replies, corners),
      }))
    ).filter(({ corners }) => corners.length >= 3);
  }
  return found;
}

/**
 * The part of a convex shape in which `reply` is chosen from `replies`.
 * @param {PayoffTable} payoffs
 * @param {number} reply
 * @param {number[]} replies
 * @param {Mix[]} corners
 */
function wherePlayed({ leader, follower, tie }, reply, replies, corners) {
  /** @type {(row: bigint[]) => boolean} */
  const isLevel = (row) => row.every((lead) => lead <= tie && -lead <= tie);
  for (const other of replies) {
    let lead = minus(follower[reply], follower[other]);
    // Between replies that always tie the leader's payoff draws the border, and then file order.
    if (isLevel(lead)) lead = minus(leader[reply], leader[other]);
    if (!isLevel(lead)) corners = clipped(corners, lead);
    else if (other < reply) corners = [];
    if (corners.length < 3) break;
  }
  return corners;
}

/**
 * The part of a convex shape where the weighted sum of `lead` is 0 or more.
 * @param {Mix[]} corners
 * @param {bigint[]} lead
 */
function clipped(corners, lead) {
  const kept = [];
  for (const [place, start] of corners.entries()) {
    const end = corners[(place + 1) % corners.length];
    const share = crossing(lead, start, end);
    if (dot(lead, start) >= 0n) kept.push(start);
    if (share) kept.push(between(start, end, share));
  }
  return kept;
}
