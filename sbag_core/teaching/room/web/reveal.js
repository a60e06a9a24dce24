// The reveal of a round that was played with no server. The data come from serverless.py.

/** @import { Round } from "./types.js" */
import { button, find, html } from "../../../views/board/web/dom.js";
import { download } from "./saved.js";
import { Stage } from "./stage.js";

/** @type {{rounds: Round[], csv: string, notes: string[]}} */
const { rounds, csv, notes } = JSON.parse(find(document, "#data", HTMLElement).textContent);
const main = find(document, "main", HTMLElement);
for (const round of rounds) new Stage(html(main, "section")).show(round);
button(html(main, "p"), "Download as CSV", () => download({ code: "round", csv }));
// Closed, since the notes name students and this page may be on the projector.
const details = html(main, "details");
details.hidden = !notes.length;
html(details, "summary", "", `Notes on the answers (${notes.length})`);
for (const note of notes) html(details, "p", "", note);
