// What the browser remembers. It may refuse storage to a file or a frame, or be full.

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
 * Returns whether the browser took it. Saving null forgets the key.
 * @param {StoreName} store
 * @param {string} key
 * @param {unknown} value
 */
export function save(store, key, value) {
  try {
    if (value === null) globalThis[store].removeItem(key);
    else globalThis[store].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/**
 * The keys that start with `prefix`.
 * @param {StoreName} store
 * @param {string} prefix
 */
export function keysOf(store, prefix) {
  try {
    return Object.keys(globalThis[store]).filter((key) => key.startsWith(prefix));
  } catch {
    return [];
  }
}
