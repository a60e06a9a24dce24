
// The course file: a table of contents, the player, and progress kept in this browser.

const STORE = "sbag-course-1";
const { parts, draws } = JSON.parse(document.getElementById("data").textContent);
const lessons = parts.flatMap((part) => part.items);
const [contents, stage] = ["contents", "player"].map((id) => document.getElementById(id));

// A browser may refuse storage to a file or a frame. The course then only forgets.
function recalled() {
  try {
    const { finished, place } = JSON.parse(localStorage.getItem(STORE));
    return { finished: [...finished], place };
  } catch {
    return { finished: [], place: "" };
  }
}

const progress = recalled();

function remember() {
  // Another tab may have finished other steps meanwhile.
  progress.finished = [...new Set([...recalled().finished, ...progress.finished])];
  try {
    localStorage.setItem(STORE, JSON.stringify(progress));
  } catch (error) {
    console.warn("Progress cannot be kept in this browser.", error);
  }
}

const player = new Player(stage, draws, {
  go(number) {
    const { lesson } = player;
    const following = lessons[lessons.indexOf(lesson) + 1];
    location.hash = number < lesson.steps.length ? stepName(lesson, number) : following ? stepName(following, 0) : "";
  },
  finish(name) {
    progress.finished.push(name);
    remember();
  },
  isFinished: (name) => progress.finished.includes(name),
});

const listing = html(contents, "div");

function showContents() {
  listing.replaceChildren();
  if (progress.place) html(html(listing, "p"), "a", "", "Go on where you left off").href = `#${progress.place}`;
  const columns = html(listing, "div", "parts");
  for (const { title, items } of parts) {
    const column = html(columns, "section");
    html(column, "h2", "", title);
    const list = html(column, "ol");
    for (const lesson of items) {
      const item = html(list, "li");
      html(item, "a", "", lesson.title).href = `#${stepName(lesson, 0)}`;
      const done = lesson.steps.filter((_, number) => progress.finished.includes(stepName(lesson, number))).length;
      if (done) html(item, "span", "note", done === lesson.steps.length ? "✓ finished" : `${done} of ${lesson.steps.length} steps`);
    }
  }
}

// The address's fragment names the step, so Back, a reload and a bookmark all work.
function route() {
  const [key, step] = location.hash.slice(1).split("/");
  const lesson = lessons.find((other) => other.key === key);
  [contents.hidden, stage.hidden] = [Boolean(lesson), !lesson];
  if (!lesson) return showContents();
  const number = lesson.steps[step - 1] ? step - 1 : 0;
  const following = lessons[lessons.indexOf(lesson) + 1];
  player.open(lesson, number, { onward: following ? `On to ${following.heading}` : "Back to the list" });
  progress.place = stepName(lesson, number);
  remember();
}

addEventListener("hashchange", route);
route();
