// What the teacher's browser keeps of each room: its key while it runs, and its finished rounds.
// The server writes nothing to disk, so this is the copy that outlasts a restart.

import { html } from "../../../views/board/web/dom.js";
import { keysOf, recall, save } from "../../../views/board/web/storage.js";

/**
 * @typedef {object} SavedRoom
 * @property {string} code
 * @property {string} key
 * @property {number} opened
 * @property {string} csv
 * @property {Record<string, string | boolean>} [form] What the teacher chose and typed, by id.
 */

const PREFIX = "sbag-room-";

/**
 * The newest first. A room that has ended has no key.
 * @returns {SavedRoom[]}
 */
export function savedRooms() {
  const rooms = keysOf("localStorage", PREFIX).map((name) => recall("localStorage", name));
  return rooms.filter(Boolean).sort((a, b) => b.opened - a.opened);
}

/** @type {(room: SavedRoom) => string} */
const nameOf = ({ code, opened }) => `${PREFIX}${code}-${opened}`;

/**
 * Returns whether the browser took it. A room with neither a key nor a round is dropped.
 * @param {SavedRoom} room
 */
export function saveRoom(room) {
  // Another tab may have heard of more rounds than this one.
  const known = recall("localStorage", nameOf(room))?.csv ?? "";
  const csv = known.length > room.csv.length ? known : room.csv;
  return save("localStorage", nameOf(room), room.key || csv ? { ...room, csv } : null);
}

/** @param {SavedRoom} room */
export function forget(room) {
  save("localStorage", nameOf(room), null);
}

/** @param {{code: string, csv: string}} room */
export function download({ code, csv }) {
  const link = html(document.body, "a");
  link.href = URL.createObjectURL(new Blob([csv], { type: "text/csv" }));
  link.download = `room-${code}.csv`;
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
