// Independent random draws. Nothing here knows of the game.

/**
 * The place of one of `chances`, each as likely as it says.
 * @param {number[]} chances
 */
export function drawPlace(chances) {
  let rest = Math.random();
  for (const [place, chance] of chances.entries()) {
    rest -= chance;
    if (rest < 0) return place;
  }
  // Rounding has left the chances a hair short of 1.
  return chances.map((chance) => chance > 0).lastIndexOf(true);
}

/**
 * How many of `trials` tries succeed, each with that chance.
 *
 * Think of each try as a uniform number, which succeeds if it is below the chance. The middle one
 * of those numbers has a beta distribution, and drawing it settles half of the tries at once.
 * @param {number} trials
 * @param {number} chance
 * @returns {number}
 */
export function drawBinomial(trials, chance) {
  if (chance <= 0) return 0;
  if (chance >= 1) return trials;
  if (trials <= 16) {
    let successes = 0;
    for (let trial = 0; trial < trials; trial++) if (Math.random() < chance) successes++;
    return successes;
  }
  const rank = Math.ceil(trials / 2);
  const [below, above] = [drawGamma(rank), drawGamma(trials + 1 - rank)];
  const middle = below / (below + above);
  if (middle >= chance) return drawBinomial(rank - 1, chance / middle);
  return rank + drawBinomial(trials - rank, (chance - middle) / (1 - middle));
}

/**
 * A gamma variable, by Marsaglia and Tsang's method.
 * @param {number} shape At least 1.
 */
function drawGamma(shape) {
  const d = shape - 1 / 3;
  while (true) {
    const x = drawNormal();
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(Math.random()) < x ** 2 / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

/** A standard normal variable, by the Box-Muller transform. */
function drawNormal() {
  return Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
}
