// The copy of a visitor's work. Its files are in IndexedDB, which all tabs share. Its index, which
// says what this tab has open, is in sessionStorage. Python makes and reads both.
//
// A save is whole or absent. IndexedDB takes its time, and a reload may cut it short. So the index
// is written in one piece with the files that are not in the database yet. If they are too large
// for that, the last index stays until the database has them.

import { recall, save } from "../../../sbag_core/views/board/web/storage.js";

/** @typedef {Record<string, string>} Files */
/** @typedef {{files: string[], unstored?: Files}} Index Its other fields are Python's alone. */
/** @typedef {{name: string, size: number, time: number}} Use When a file was last needed. */

const INDEX_KEY = "sbag-index";
/** The trials of one run of Table 1, and how many they are. Every tab gets them. */
const STUDY = /^(\w{24})-(\d+)$/;
/** An upload may hold students' answers, so it is deleted as soon as the tab lets go of it. */
const PRIVATE = /^private-/;
// All that is stored must fit in one message: see maxWidgetStateSize in .streamlit/config.toml.
const MOST_STORED_CHARACTERS = 100e6;
const MOST_STORED_FILES = 2000;
const LONGEST_UNUSED = 30 * 24 * 3600 * 1000;

export class Store {
  /** @type {Index | null} The newest that this tab knows. */
  index = recall("sessionStorage", INDEX_KEY);
  unstored = this.index?.unstored ?? {};
  /** @type {Set<string>} The files of this tab that are in the database. */
  stored = new Set();
  /** Whether a reload would find the newest index. */
  isSaved = true;

  /**
   * The index and its files, with those in `more` and all trials. What is not there is left out.
   * @param {string[]} more
   */
  async load(more) {
    const files = { ...this.unstored };
    try {
      const { fileStore, uses } = await beginTransaction("readonly");
      for (const name of new Set([...longestStudies(uses), ...this.index?.files ?? [], ...more])) {
        if (!uses.has(name)) continue;
        files[name] = await resultOf(fileStore.get(name));
        this.stored.add(name);
      }
    } catch (error) {
      console.warn("The copy in this browser could not be read.", error);
    }
    return { index: this.index && { ...this.index, unstored: null }, files };
  }

  /**
   * Takes a new index and its new files, and saves them at once if it can.
   * @param {Index} index
   * @param {Files} files
   */
  take(index, files) {
    const known = Object.entries({ ...this.unstored, ...files });
    this.unstored = Object.fromEntries(known.filter(([name]) => index.files.includes(name)));
    this.index = index;
    this.writeIndex();
  }

  /** The files that the index names and this tab does not have. */
  missing() {
    return this.index?.files.filter((name) => !this.unstored[name] && !this.stored.has(name)) ?? [];
  }

  writeIndex() {
    const whole = { ...this.index, unstored: this.unstored };
    this.isSaved = !this.missing().length && save("sessionStorage", INDEX_KEY, whole);
  }

  /** Moves the new files to the database, and deletes what is no longer needed there. */
  async flush() {
    const { transaction, fileStore, useStore, uses } = await beginTransaction("readwrite");
    const ended = new Promise((go) => (transaction.oncomplete = transaction.onabort = go));
    for (const [name, content] of Object.entries(this.unstored)) {
      fileStore.put(content, name);
      uses.set(name, { name, size: content.length, time: 0 });
    }
    const saved = recall("sessionStorage", INDEX_KEY)?.files ?? [];
    const needed = new Set([...saved, ...this.index?.files ?? []]);
    for (const use of uses.values()) {
      if (needed.has(use.name)) useStore.put(Object.assign(use, { time: Date.now() }));
    }
    const cleared = [...this.stored].filter((name) => PRIVATE.test(name) && !needed.has(name));
    for (const name of [...cleared, ...surplus(uses)]) {
      fileStore.delete(name);
      useStore.delete(name);
      uses.delete(name);
    }
    await ended;
    if (transaction.error) throw transaction.error;
    this.stored = new Set([...needed].filter((name) => uses.has(name)));
    for (const name of this.stored) delete this.unstored[name];
    this.writeIndex();
  }
}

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
  const [fileStore, useStore] = [transaction.objectStore("files"), transaction.objectStore("uses")];
  /** @type {Use[]} */
  const oldestFirst = (await resultOf(useStore.getAll())).sort((a, b) => a.time - b.time);
  const uses = new Map(oldestFirst.map((use) => [use.name, use]));
  return { transaction, fileStore, useStore, uses };
}

/**
 * For each run of Table 1, the name of the file with the most trials.
 * @param {Map<string, Use>} uses
 */
function longestStudies(uses) {
  const longest = new Map();
  for (const [, study, trials] of [...uses.keys()].map((name) => name.match(STUDY) ?? [])) {
    if (study) longest.set(study, Math.max(Number(trials), longest.get(study) ?? 0));
  }
  return [...longest].map(([study, trials]) => `${study}-${trials}`);
}

/**
 * The names of the files that have gone unused for longest, past the limits.
 * @param {Map<string, Use>} uses
 */
function surplus(uses) {
  let total = 0;
  return [...uses.values()].sort((a, b) => b.time - a.time).filter(({ size, time }, rank) => {
    total += size;
    const isOld = Date.now() - time > LONGEST_UNUSED;
    return isOld || total > MOST_STORED_CHARACTERS || rank >= MOST_STORED_FILES;
  }).map((use) => use.name);
}
