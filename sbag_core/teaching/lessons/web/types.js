// The shapes of what player.py sends. The fields `text`, `moral` and `words` are HTML that it has
// escaped; all others are plain text.

/** @import { BoardData, Profile, Scene } from "../../../views/board/web/types.js" */

/** @typedef {{label: string, isRight: boolean, feedback: string, scene: Scene | null}} Option */

/** @typedef {{kind: "choice", options: Option[]}} Choice */

/**
 * @typedef {object} OnBoard A task that is done by a move on the board.
 * @property {string} hint
 * @property {{profile: Profile | null, hint: string}[]} hints For single replies.
 * @property {Scene} solution
 */

/** @typedef {OnBoard & {kind: "goal", value: string[], mustBeat: boolean}} Goal */

/** @typedef {OnBoard & {kind: "switch", profile: Profile}} Switch */

/**
 * @typedef {object} NumberQuestion
 * @property {"number"} kind
 * @property {string[]} value A numerator and a denominator.
 * @property {string} written
 * @property {string} hint
 * @property {{value: string[], hint: string}[]} slips
 */

/** @typedef {{kind: "read" | "campaigns" | "pure" | "freely", solution: Scene | null}} Activity */

/**
 * @typedef {object} Step From step.py, which explains each field.
 * @property {string} title
 * @property {string} text
 * @property {string} question
 * @property {Scene} scene
 * @property {Choice | Goal | Switch | NumberQuestion | Activity} task
 * @property {string} moral
 * @property {Scene | null} after
 * @property {string} footnote
 * @property {string} words
 */

/**
 * @typedef {object} Lesson
 * @property {string} key
 * @property {string} heading
 * @property {string} title
 * @property {Step[]} steps
 * @property {Record<string, BoardData>} boards
 */

/**
 * @typedef {object} Host The page around the player.
 * @property {(number: number) => void} go Is asked for a step, counted from 0. One past the last
 *   means "go on".
 * @property {(name: string) => void} finish Hears of a finished step.
 * @property {(name: string) => boolean} isFinished
 */

/**
 * @typedef {object} Place The step to show.
 * @property {Lesson} lesson
 * @property {number} number Counted from 0.
 * @property {string} onward The words on the button that leaves the last step.
 * @property {string | null} [link] An address that opens the step's market in Explore.
 */

export {};
