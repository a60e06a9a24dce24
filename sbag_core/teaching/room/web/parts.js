// What the phone and the projector both draw.

/** @import { Round, TableData } from "./types.js" */
import { html } from "../../../views/board/web/dom.js";

const KINDS = { lead: "Lead", follow: "Follow", vote: "Vote" };

/**
 * @param {Element} parent
 * @param {Round} round
 */
export function drawHeading(parent, { number, kind, title }) {
  const heading = html(parent, "h2");
  html(heading, "span", "note", `Round ${number}: ${KINDS[kind]} `);
  html(heading, "span", "", title);
}

/**
 * @param {Element} parent
 * @param {TableData} data
 */
export function drawTable(parent, { title, rows }) {
  const figure = html(parent, "figure", "scroller");
  if (title) html(figure, "figcaption", "note", title);
  const table = html(figure, "table");
  rows.forEach((cells, row) => {
    const line = html(table, "tr");
    cells.forEach((cell, column) => html(line, row && column ? "td" : "th", "", cell));
  });
}

/**
 * A vote's choices, with a bar for each once it is revealed.
 * @param {Element} parent
 * @param {Round} round
 */
export function drawTally(parent, { choices = [], tally }) {
  const list = html(parent, "div", "tally");
  choices.forEach((choice, place) => {
    html(list, "span", "", choice);
    const bar = html(html(list, "div"), "div", "votes");
    bar.style.width = tally ? `${(100 * tally[place]) / Math.max(...tally, 1)}%` : "0";
    html(list, "b", "", tally ? String(tally[place]) : "");
  });
}
