// A number that the learner has typed.

/** @import { Ratio } from "../../../views/board/web/types.js" */
import { compare } from "../../../views/board/web/numbers.js";

const NUMBER = /^([+-]?)(\d*)(?:[.,](\d+))?(?:\/(0*[1-9]\d*)|(%))?$/;
/** This is a thousand to some, and 1 to others. */
const TWO_MEANINGS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const FEWEST_DECIMALS = 2;

/**
 * Reads 0.25, 0,25, 1/4 or 25%. Null for anything else.
 * @param {string} text
 * @returns {{value: Ratio, isRounded: boolean} | null} With enough decimals, it may be rounded.
 */
export function readTyped(text) {
  const tidy = text.trim().replace("−", "-").replace(/\s*([/%])\s*/, "$1");
  const [, sign, whole = "", decimals = "", below, percent] = NUMBER.exec(tidy) ?? [];
  if (!(whole + decimals) || TWO_MEANINGS.test(tidy)) return null;
  const places = decimals.length + (percent ? 2 : 0);
  const top = BigInt(sign + whole + decimals);
  return {
    value: [top, 10n ** BigInt(places) * BigInt(below ?? 1)],
    isRounded: !below && places >= FEWEST_DECIMALS && top !== 0n,
  };
}

/**
 * Whether the typed number is `wanted`, or that rounded to as many decimals as were typed.
 * @param {{value: Ratio, isRounded: boolean}} typed
 * @param {Ratio} wanted
 */
export function matches({ value: [top, bottom], isRounded }, wanted) {
  const half = BigInt(isRounded);
  return compare([2n * top - half, 2n * bottom], wanted) <= 0 &&
    compare(wanted, [2n * top + half, 2n * bottom]) <= 0;
}
