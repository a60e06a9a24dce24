// What the teacher's browser keeps of each room: its key while it runs, and its finished rounds.
// The server writes nothing to disk, so this is the copy that outlasts a restart.

import { html } from "../../../views/board/web/dom.js";

/** @typedef {{code: string, key: string, opened: number, csv: string}} SavedRoom */

const PREFIX = "sbag-room-";

/**
 * The newest first. A room that has ended has no key.
 * @returns {SavedRoom[]}
 */
export function savedRooms() {
  try {
    const names = Object.keys(localStorage).filter((name) => name.startsWith(PREFIX));
    const rooms = names.map((name) => JSON.parse(localStorage[name]));
    return rooms.sort((a, b) => b.opened - a.opened);
  } catch {
    return [];
  }
}

/** @type {(room: SavedRoom) => string} */
const nameOf = ({ code, opened }) => `${PREFIX}${code}-${opened}`;

/**
 * Returns whether the browser took it. A room with neither a key nor a round is dropped.
 * @param {SavedRoom} room
 */
export function save(room) {
  try {
    // Another tab may have heard of more rounds than this one.
    const known = JSON.parse(localStorage.getItem(nameOf(room)) ?? "{}").csv ?? "";
    const csv = known.length > room.csv.length ? known : room.csv;
    if (room.key || csv) localStorage.setItem(nameOf(room), JSON.stringify({ ...room, csv }));
    else forget(room);
    return true;
  } catch {
    return false;
  }
}

/** @param {SavedRoom} room */
export function forget(room) {
  localStorage.removeItem(nameOf(room));
}

/** @param {SavedRoom} room */
export function download({ code, csv }) {
  const link = html(document.body, "a");
  link.href = URL.createObjectURL(new Blob([csv], { type: "text/csv" }));
  link.download = `room-${code}.csv`;
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
