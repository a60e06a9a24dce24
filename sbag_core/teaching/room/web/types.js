// The shapes of what the server sends to a room's screens. They come from screens.py.

/** @import { BoardData, MixData, Scene } from "../../../views/board/web/types.js" */

/** @typedef {{title: string, rows: string[][]}} TableData The first row is the header. */

/**
 * @typedef {object} Round
 * @property {number} id It differs even from that of a round which was cancelled.
 * @property {number} number
 * @property {string} name Of its kind.
 * @property {boolean} isOpen
 * @property {string} title The game's name, or a vote's question.
 * @property {string} text The task, or after the reveal how the class did.
 * @property {string} [more] Another paragraph.
 * @property {TableData[]} [tables]
 * @property {BoardData} [board]
 * @property {Scene} [scene]
 * @property {{title?: string, text?: string, tallies: Tally[]}[]} [columns]
 */

/** @typedef {{title: string, choices: string[], counts: number[] | null}} Tally */

/**
 * @typedef {object} PlayerState
 * @property {{number: number, nickname: string} | null} player Null before they have joined.
 * @property {MixData} [mix] Their own commitment, or the one that they were handed.
 * @property {TableData} [commitment] The one that they were handed.
 * @property {string} [role] Which side they are on, if that differs within the class.
 * @property {string[]} [choices] What they can press, unless they set odds.
 * @property {number | null} [choice] What they pressed.
 * @property {string} [line] Their answer as text, in a round with no server.
 * @property {boolean} [isRemoved]
 * @property {string} [verdict] How they did.
 */

/**
 * @typedef {object} TeacherState
 * @property {{name: string, fingerprint: string}} game
 * @property {string[][]} ways The label and the number of sets of each way to play Lead.
 * @property {boolean} canFollow
 * @property {boolean} canUndo Whether a removal can be.
 * @property {string | null} temperature The class's, once that has a fit.
 * @property {Record<string, boolean>} switches
 * @property {{number: number, nickname: string, isPretend: boolean, hasAnswered: boolean}[]} players
 * @property {string[][]} best The names and values of the best few.
 */

/** @typedef {{address: string, link: string, picture: string, isLocal: boolean}} Invitation */

/**
 * @template State
 * @typedef {object} Message Each field is sent only if it is new.
 * @property {Round | null} [round]
 * @property {State} [state]
 * @property {Invitation[]} [invitations] One for each address by which phones may come.
 * @property {string} [csv] The finished rounds.
 * @property {string} [problem] Why a request was refused.
 * @property {string} [goodbye] Why the connection is refused for good.
 */

export {};
