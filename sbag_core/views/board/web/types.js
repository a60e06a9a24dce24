// The shapes of what Python sends to a board. Whole numbers come as text, since a JSON number is a
// float and they may be long.

/** @typedef {[bigint, bigint]} Ratio A numerator, and a denominator that is positive. */

/** @typedef {bigint[]} Mix One whole weight for each set in use. Their total stands for 1. */

/** @typedef {number[]} Profile For each type of follower, its reply's place in the board's list. */

/** @typedef {"leader" | "follower"} Side */

/**
 * @typedef {object} SetData A set of media, a row or column of a table, or a target.
 * @property {number[]} media
 * @property {string} name In full.
 * @property {string} label Short.
 * @property {string} typed As it is typed in a strategy.
 */

/**
 * @typedef {object} Payoffs What a reply leads to. Each list has an entry for each leader set.
 * @property {number} type The type of follower that can play it.
 * @property {string[]} leader Numerators over the board's `unit`.
 * @property {string[]} follower
 * @property {number[][]} [fates] The shares kept, stolen and won unopposed, row after row. Left out,
 *   like the next two, if the reply is never played.
 * @property {number[][]} [trials] For each row, the trials of the binomial that draws who is kept.
 * @property {number[]} [variance] Of what one campaign keeps.
 */

/** @typedef {SetData & Payoffs} ReplyData */

/** @typedef {{id: number, name: string, label: string}} MediumData */

/** @typedef {{name: string, label: string, size: number, sizeText: string}} RowData */

/**
 * @typedef {object} MarketData From market_picture.py.
 * @property {MediumData[]} media
 * @property {RowData[]} rows Customers, or groups of them.
 * @property {{medium: number, row: number, label: string}[]} links
 * @property {boolean} grouped
 * @property {string} note
 * @property {Record<string, string>} key The words for each mark.
 * @property {string} edgeKey
 */

/**
 * @typedef {object} BoardData From tables.py. Only a market's board has the last five.
 * @property {string} key
 * @property {SetData[]} sets
 * @property {ReplyData[]} replies
 * @property {{name: string, prior: string}[]} types The priors are whole, like the weights of a mix.
 * @property {string} unit The denominator of all payoffs.
 * @property {string} tie How close two payoffs must be to tie.
 * @property {boolean} fractions
 * @property {number} ranked How many replies to list.
 * @property {number} mostSets In one mix.
 * @property {boolean} [isSealed] Whether the payoffs were taken out, so that nobody answers.
 * @property {number} [guards] Only in a security game. Its last set stands for idle guards.
 * @property {MarketData} [market]
 * @property {number[]} [people] How many people each row stands for.
 * @property {Record<Side, number>} [budgets]
 * @property {boolean} [complete] Whether `sets` holds every set that the leader may buy.
 * @property {number} [replyCount] With those that were left out of `replies`.
 */

/** @typedef {{sets: number[], weights: string[]}} MixData `sets` are places in the board's list. */

/**
 * @typedef {object} Scene From scene.py, which explains each field.
 * @property {string} board
 * @property {MixData} mix
 * @property {string[]} panels
 * @property {"" | "set" | "mix" | "reply" | "payoffs"} clicks
 * @property {Profile | null} forced
 * @property {Profile | null} played
 * @property {string | null} slack
 * @property {{label: string, value: string[]}[]} marks
 * @property {MixData | null} star
 * @property {number | null} customer
 * @property {("curve" | "lines")[]} hidden
 * @property {{mix: MixData, value: string[] | null, isFaint: boolean}[]} dots
 * @property {boolean} hasHandle
 * @property {Noise | null} noise
 * @property {string[] | null} answers A picture as SVG, and its caption.
 */

/**
 * @typedef {object} Noise What a noisy follower does. From noise.py.
 * @property {Record<string, {value: string[], chances: Record<number, number>} | undefined>} answers
 *   Under a mix's weights, the leader's value and the probability of each likely reply.
 * @property {number[]} curve With two sets, the leader's value at evenly spaced mixes.
 */

/**
 * @typedef {object} Dot A mix that was committed to, as a panel draws it.
 * @property {Mix} weights For the sets in use.
 * @property {Ratio | null} value Null if the follower has not answered it.
 * @property {boolean} isFaint
 * @property {boolean} isOwn Whether it was made on this board, and not given with the scene.
 * @property {number} count How many dots lie on this one.
 */

export {};
