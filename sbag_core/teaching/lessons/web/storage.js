// What the browser remembers for a learner. It may refuse storage to a file or a frame, and the
// lessons then only forget.

/** @typedef {"localStorage" | "sessionStorage"} StoreName */

/**
 * What was saved under `key`, or null.
 * @param {StoreName} store
 * @param {string} key
 */
export function recall(store, key) {
  try {
    return JSON.parse(globalThis[store].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {StoreName} store
 * @param {string} key
 * @param {unknown} value
 */
export function save(store, key, value) {
  try {
    globalThis[store].setItem(key, JSON.stringify(value));
  } catch (error) {
    console.warn("Progress cannot be kept in this browser.", error);
  }
}
