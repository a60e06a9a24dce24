// The copy of a visitor's work. Its files are in IndexedDB, which all tabs share. Its index, which
// says what this tab has open, is in sessionStorage. Python makes and reads both.

const INDEX = "sbag-index";
const MOST_CHARACTERS = 100e6;
const MOST_FILES = 2000;
const MOST_AGE = 30 * 24 * 3600 * 1000;

const answer = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

class Shelf {
  async transaction(mode) {
    if (!this.database) {
      const request = indexedDB.open("sbag", 1);
      request.onupgradeneeded = () => {
        request.result.createObjectStore("files");
        // Apart from the files, so that tidying need not read them.
        request.result.createObjectStore("uses", { keyPath: "name" });
      };
      this.database = answer(request);
    }
    return (await this.database).transaction(["files", "uses"], mode);
  }

  // This tab's index, with its files and those in `more`. Whatever is not there is left out.
  async load(more) {
    const files = {};
    let index = null;
    try {
      index = JSON.parse(sessionStorage.getItem(INDEX));
      const store = (await this.transaction("readonly")).objectStore("files");
      for (const name of [...(index?.files ?? []), ...more]) {
        const text = await answer(store.get(name));
        if (text) files[name] = text;
      }
    } catch (error) {
      console.warn("The copy in this browser could not be read.", error);
    }
    return { index, files };
  }

  // Returns the names in the index that are on neither the shelf nor in `files`.
  async save(index, files) {
    const text = JSON.stringify(index);
    if (text === this.saved && !Object.keys(files).length) return [];
    this.saved = text;
    sessionStorage.setItem(INDEX, text);
    const transaction = await this.transaction("readwrite");
    const done = new Promise((resolve) => (transaction.oncomplete = transaction.onabort = resolve));
    const [store, useStore] = [transaction.objectStore("files"), transaction.objectStore("uses")];
    const uses = new Map((await answer(useStore.getAll())).map((use) => [use.name, use]));
    for (const [name, content] of Object.entries(files)) {
      store.put(content, name);
      uses.set(name, { name, size: content.length });
    }
    for (const name of index.files.filter((name) => uses.has(name))) {
      useStore.put(Object.assign(uses.get(name), { time: Date.now() }));
    }
    for (const { name } of this.surplus([...uses.values()])) {
      store.delete(name);
      useStore.delete(name);
    }
    await done;
    if (transaction.error) throw transaction.error;
    return index.files.filter((name) => !uses.has(name));
  }

  // The files that have gone unused for longest, past the shelf's limits.
  surplus(uses) {
    let total = 0;
    uses.sort((a, b) => b.time - a.time);
    return uses.filter(({ size, time }, rank) => {
      total += size;
      return total > MOST_CHARACTERS || rank >= MOST_FILES || Date.now() - time > MOST_AGE;
    });
  }
}
