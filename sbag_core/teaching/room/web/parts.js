// What the phone and the projector both draw.

/** @import { Round, TableData } from "./types.js" */
import { html } from "../../../views/board/web/dom.js";

/**
 * @param {Element} parent
 * @param {Round} round
 */
export function drawHeading(parent, { number, name, title }) {
  const heading = html(parent, "h2");
  html(heading, "span", "note", `Round ${number}: ${name} `);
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
 * Draws what was chosen, as bars. Until the reveal, a vote's bars are empty.
 * @param {Element} parent
 * @param {Round} round
 */
export function drawColumns(parent, { columns = [] }) {
  for (const { title, text, tallies } of columns) {
    const column = html(parent, "div", "column");
    if (title) html(column, "h3", "", title);
    if (text) html(column, "p", "", text);
    const list = html(column, "div", "tally");
    for (const { title, choices, counts } of tallies) {
      if (title) html(list, "span", "note whose", title);
      choices.forEach((choice, place) => {
        html(list, "span", "", choice);
        const bar = html(html(list, "div"), "div", "votes");
        bar.style.width = counts ? `${(100 * counts[place]) / Math.max(...counts, 1)}%` : "0";
        html(list, "b", "", counts ? String(counts[place]) : "");
      });
    }
  }
}
