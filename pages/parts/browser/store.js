// The copy of a visitor's work. Its files are in IndexedDB, which all tabs share. Its index, which
// says what this tab has open, is in sessionStorage. Python makes and reads both.

/** @typedef {{files: string[]}} Index Its other fields are Python's alone. */
/** @typedef {Record<string, string>} Files */
/** @typedef {{name: string, size: number, time: number}} Use When a file was last needed. */

const INDEX_KEY = "sbag-index";
// All that is stored must fit in one message: see maxWidgetStateSize in .streamlit/config.toml.
const MOST_CHARACTERS = 100e6;
const MOST_FILES = 2000;
const MOST_AGE = 30 * 24 * 3600 * 1000;

/**
 * @template Result
 * @param {IDBRequest<Result>} request
 * @returns {Promise<Result>}
 */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * Each transaction has a connection of its own, since the browser may close one that is kept.
 * @param {IDBTransactionMode} mode
 */
async function beginTransaction(mode) {
  const request = indexedDB.open("sbag", 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("files");
    // Apart from the files, so that tidying need not read them.
    request.result.createObjectStore("uses", { keyPath: "name" });
  };
  const database = await resultOf(request);
  const transaction = database.transaction(["files", "uses"], mode);
  // This takes effect when the transaction has ended.
  database.close();
  return transaction;
}

/**
 * This tab's index, with its files and those in `more`. Whatever is not there is left out.
 * @param {string[]} more
 */
export async function loadCopy(more) {
  /** @type {Files} */
  const files = {};
  /** @type {Index | null} */
  let index = null;
  try {
    index = JSON.parse(sessionStorage.getItem(INDEX_KEY) ?? "null");
    const store = (await beginTransaction("readonly")).objectStore("files");
    for (const name of [...(index?.files ?? []), ...more]) {
      const text = await resultOf(store.get(name));
      if (text) files[name] = text;
    }
  } catch (error) {
    console.warn("The copy in this browser could not be read.", error);
  }
  return { index, files };
}

/**
 * Stores the index and the new files. Returns the names in the index that are still missing.
 * @param {Index} index
 * @param {Files} files
 */
export async function saveCopy(index, files) {
  sessionStorage.setItem(INDEX_KEY, JSON.stringify(index));
  const transaction = await beginTransaction("readwrite");
  const ended = new Promise((resolve) => (transaction.oncomplete = transaction.onabort = resolve));
  const [fileStore, useStore] = [transaction.objectStore("files"), transaction.objectStore("uses")];
  /** @type {Map<string, Use>} */
  const uses = new Map((await resultOf(useStore.getAll())).map((use) => [use.name, use]));
  for (const [name, content] of Object.entries(files)) {
    fileStore.put(content, name);
    uses.set(name, { name, size: content.length, time: 0 });
  }
  for (const name of index.files) {
    const use = uses.get(name);
    if (!use) continue;
    use.time = Date.now();
    useStore.put(use);
  }
  for (const { name } of surplus([...uses.values()])) {
    fileStore.delete(name);
    useStore.delete(name);
  }
  await ended;
  if (transaction.error) throw transaction.error;
  return index.files.filter((name) => !uses.has(name));
}

/**
 * The files that have gone unused for longest, past the limits.
 * @param {Use[]} uses
 */
function surplus(uses) {
  let total = 0;
  uses.sort((a, b) => b.time - a.time);
  return uses.filter(({ size, time }, rank) => {
    total += size;
    return total > MOST_CHARACTERS || rank >= MOST_FILES || Date.now() - time > MOST_AGE;
  });
}
