// Exact numbers. A ratio is [numerator, denominator] in BigInts, and the denominator is positive.

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0n);
const dot = (numbers, weights) => sum(numbers.map((number, place) => number * weights[place]));
const largest = (numbers) => numbers.reduce((most, number) => (number > most ? number : most));
const readRatio = (texts) => texts.map(BigInt);

// Negative, zero or positive, as for sorting.
function compare([a, b], [c, d]) {
  const difference = a * d - c * b;
  return Number(difference > 0n) - Number(difference < 0n);
}

function inLowestTerms(numbers) {
  const divisor = numbers.reduce((a, b) => {
    while (b) [a, b] = [b, a % b];
    return a < 0n ? -a : a;
  });
  return numbers.map((number) => number / (divisor || 1n));
}

function toFloat([top, bottom]) {
  if (Number.isFinite(Number(top)) && Number.isFinite(Number(bottom))) return Number(top) / Number(bottom);
  const excess = BigInt(Math.max(top.toString(16).length, bottom.toString(16).length) * 4 - 1000);
  return Number(top >> excess) / Number(bottom >> excess);
}

// As the core prints a decimal: six significant digits, but never fewer than the whole part has.
function decimal(value, digits = 6) {
  const isLong = Math.abs(value) >= 10 ** (digits - 1) && Math.abs(value) < 1e15;
  return isLong ? value.toFixed(0) : String(Number(value.toPrecision(digits)));
}

// A fraction if that is wanted and short enough to read at a glance.
function valueText(ratio, fractions, digits = 6) {
  if (!fractions) return decimal(toFloat(ratio), digits);
  const [top, bottom] = inLowestTerms(ratio);
  const text = bottom === 1n ? `${top}` : `${top}/${bottom}`;
  return text.length <= 11 ? text : `≈${decimal(toFloat(ratio), digits)}`;
}

// A third stays 1/3 even among decimals, since 0.333 would be another strategy.
function weightText(ratio, fractions) {
  const [top, bottom] = inLowestTerms(ratio);
  if (1000n % bottom === 0n) return valueText(ratio, fractions);
  return bottom < 100n ? `${top}/${bottom}` : `≈${toFloat(ratio).toFixed(3)}`;
}
