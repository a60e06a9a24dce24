// Exact numbers in BigInts, and how they are written.

/** @import { Ratio } from "./types.js" */

/** @type {Ratio} */
export const ZERO = [0n, 1n];
/** @type {Ratio} */
export const ONE = [1n, 1n];

/** @type {(numbers: bigint[]) => bigint} */
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0n);

/** @type {(numbers: bigint[], weights: bigint[]) => bigint} */
export const dot = (numbers, weights) => sum(numbers.map((number, k) => number * weights[k]));

/** @type {(numbers: bigint[]) => bigint} */
export const largest = (numbers) => numbers.reduce((most, next) => (next > most ? next : most));

/** @type {(numbers: bigint[]) => bigint} */
export const smallest = (numbers) => -largest(numbers.map((number) => -number));

/** @type {(texts: string[]) => Ratio} */
export const readRatio = ([top, bottom]) => [BigInt(top), BigInt(bottom)];

/** @type {(share: number) => number} */
export const clamped = (share) => Math.min(Math.max(share, 0), 1);

/**
 * -1, 0 or 1, as for sorting.
 * @param {Ratio} first
 * @param {Ratio} second
 */
export function compare([a, b], [c, d]) {
  const difference = a * d - c * b;
  return Number(difference > 0n) - Number(difference < 0n);
}

/** @param {bigint[]} numbers */
export function inLowestTerms(numbers) {
  const divisor = numbers.reduce((a, b) => {
    while (b) [a, b] = [b, a % b];
    return a < 0n ? -a : a;
  });
  return numbers.map((number) => number / (divisor || 1n));
}

/** @param {Ratio} ratio */
export function toFloat([top, bottom]) {
  if (Number.isFinite(Number(top)) && Number.isFinite(Number(bottom))) {
    return Number(top) / Number(bottom);
  }
  const excess = BigInt(Math.max(top.toString(16).length, bottom.toString(16).length) * 4 - 1000);
  return Number(top >> excess) / Number(bottom >> excess);
}

/**
 * As the core prints a decimal: six significant digits, but never fewer than the whole part has.
 * @param {number} value
 */
export function decimal(value, digits = 6) {
  const isLong = Math.abs(value) >= 10 ** (digits - 1) && Math.abs(value) < 1e15;
  return isLong ? value.toFixed(0) : String(Number(value.toPrecision(digits)));
}

/** @param {Ratio} ratio */
function fractionText(ratio) {
  const [top, bottom] = inLowestTerms(ratio);
  return bottom === 1n ? `${top}` : `${top}/${bottom}`;
}

/**
 * A fraction if that is wanted and short enough to read at a glance, and otherwise a decimal.
 * @param {Ratio} ratio
 * @param {boolean} fractions
 */
export function valueText(ratio, fractions) {
  if (!fractions) return decimal(toFloat(ratio));
  const text = fractionText(ratio);
  return text.length <= 11 ? text : `≈${decimal(toFloat(ratio))}`;
}

/**
 * A weight with nothing rounded. A third stays 1/3 among decimals, as 0.333 is another strategy.
 * @param {Ratio} ratio
 * @param {boolean} fractions
 */
export function exactWeightText(ratio, fractions) {
  const [top, bottom] = inLowestTerms(ratio);
  const places = 15;
  const scale = 10n ** BigInt(places);
  if (fractions || bottom === 1n || scale % bottom !== 0n) return fractionText(ratio);
  const digits = String((top * scale) / bottom).padStart(places, "0");
  return `0.${digits.replace(/0+$/, "")}`;
}

/**
 * Whether `weightText` has to round this weight.
 * @param {Ratio} ratio
 * @param {boolean} fractions Among decimals, only a fraction as simple as a third is kept.
 */
export function isLongWeight(ratio, fractions) {
  const [, bottom] = inLowestTerms(ratio);
  return 1000n % bottom !== 0n && bottom > (fractions ? 99n : 12n);
}

/**
 * A weight in a few characters, marked if that rounds it.
 * @param {Ratio} ratio
 * @param {boolean} fractions
 */
export function weightText(ratio, fractions) {
  if (isLongWeight(ratio, fractions)) return `≈${toFloat(ratio).toFixed(3)}`;
  const text = exactWeightText(ratio, fractions);
  return text.length <= 5 ? text : fractionText(ratio);
}

/**
 * Short enough for an axis, and marked if that rounds it.
 * @param {Ratio} ratio
 */
export function tickText(ratio) {
  const value = toFloat(ratio);
  const text = Math.abs(value) >= 1e4 ? value.toExponential(0).replace("+", "") : decimal(value, 3);
  return Math.abs(Number(text) - value) <= 1e-9 * Math.abs(value) ? text : `≈${text}`;
}
