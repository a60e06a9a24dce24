// The shapes of what the server sends to a room's screens. They come from screens.py.

/** @import { BoardData, MixData, Scene } from "../../../views/board/web/types.js" */

/** @typedef {{title: string, rows: string[][]}} TableData The first row is the header. */

/**
 * @typedef {object} Round
 * @property {number} number
 * @property {"lead" | "follow" | "vote"} kind
 * @property {boolean} isOpen
 * @property {string} title The game's name, or a vote's question.
 * @property {string} text The task, or after the reveal how the class did.
 * @property {TableData[]} tables
 * @property {BoardData} [board]
 * @property {Scene} [scene]
 * @property {string[]} [choices] Of a vote.
 * @property {number[]} [tally] The votes for each choice.
 */

/**
 * @typedef {object} PlayerState
 * @property {{number: number, nickname: string} | null} player Null before they have joined.
 * @property {MixData} [mix] Their own commitment, or the one that they were handed.
 * @property {TableData} [commitment] The one that they were handed.
 * @property {string[]} [choices] Their replies to it.
 * @property {number | null} [choice] The reply or the vote that they gave.
 * @property {string} [verdict] How they did.
 */

/**
 * @typedef {object} TeacherState
 * @property {{name: string, fingerprint: string}} game
 * @property {number[]} setCounts How many sets a Lead round may offer.
 * @property {string} setWord
 * @property {boolean} canFollow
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
