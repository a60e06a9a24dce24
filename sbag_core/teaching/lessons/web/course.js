// The course file: a table of contents, the player, and progress kept in this browser.

/** @import { Lesson } from "./types.js" */
import { find, html } from "../../../views/board/web/dom.js";
import { Player, stepName } from "./player.js";
import { recall, save } from "../../../views/board/web/storage.js";

const PROGRESS_KEY = "sbag-course-1";

/** @type {{parts: {title: string, items: Lesson[]}[]}} */
const { parts } = JSON.parse(find(document, "#data", HTMLScriptElement).text);
const lessons = parts.flatMap((part) => part.items);
const contents = find(document, "#contents", HTMLElement);
const listing = html(contents, "div");
const progress = savedProgress();

/** @type {Player} */
const player = new Player(find(document, "#player", HTMLElement), {
  go(number) {
    if (!player.view) return;
    const { lesson } = player.view.place;
    const next = lessonAfter(lesson);
    if (number < lesson.steps.length) location.hash = stepName(lesson, number);
    else location.hash = next ? stepName(next, 0) : "";
  },
  finish(name) {
    progress.finished.push(name);
    saveProgress();
  },
  isFinished: (name) => progress.finished.includes(name),
});

/**
 * @param {Lesson} lesson
 * @returns {Lesson | undefined}
 */
function lessonAfter(lesson) {
  return lessons[lessons.indexOf(lesson) + 1];
}

/** @returns {{finished: string[], place: string}} */
function savedProgress() {
  const saved = recall("localStorage", PROGRESS_KEY);
  return Array.isArray(saved?.finished) ? saved : { finished: [], place: "" };
}

function saveProgress() {
  // Another tab may have finished other steps meanwhile.
  progress.finished = [...new Set([...savedProgress().finished, ...progress.finished])];
  save("localStorage", PROGRESS_KEY, progress);
}

function showContents() {
  listing.replaceChildren();
  // Course files on one site share their storage, so the place may be in another of them.
  if (lessons.some(({ key }) => progress.place.startsWith(`${key}/`))) {
    html(html(listing, "p"), "a", "", "Go on where you left off").href = `#${progress.place}`;
  }
  const columns = html(listing, "div", "parts");
  for (const { title, items } of parts) {
    const column = html(columns, "section");
    html(column, "h2", "", title);
    const list = html(column, "ol");
    for (const lesson of items) {
      const item = html(list, "li");
      html(item, "a", "", lesson.title).href = `#${stepName(lesson, 0)}`;
      const names = lesson.steps.map((_, number) => stepName(lesson, number));
      const done = names.filter((name) => progress.finished.includes(name)).length;
      if (done === names.length) html(item, "span", "note", "✓ finished");
      else if (done) html(item, "span", "note", `${done} of ${names.length} steps`);
    }
  }
}

/** Shows the step that the address's fragment names, so Back, a reload and a bookmark all work. */
function route() {
  const [key, step] = location.hash.slice(1).split("/");
  const lesson = lessons.find((other) => other.key === key);
  contents.hidden = Boolean(lesson);
  player.root.hidden = !lesson;
  if (!lesson) {
    showContents();
    return;
  }
  const number = lesson.steps[Number(step) - 1] ? Number(step) - 1 : 0;
  const next = lessonAfter(lesson);
  player.open({ lesson, number, onward: next ? `On to ${next.heading}` : "Back to the list" });
  progress.place = stepName(lesson, number);
  saveProgress();
}

addEventListener("hashchange", route);
route();
