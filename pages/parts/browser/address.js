// The address bar and the history. A new page, view or lesson step is a new entry, which Back
// returns to. Any other change rewrites the entry in place, so Back never undoes work.

/**
 * @typedef {object} Screen
 * @property {string} route The page's name in the address.
 * @property {string[]} routes Those of all pages.
 * @property {string} query
 * @property {object} place The settings that say where on the page the visitor is.
 */

export class Address {
  /** @param {(place: object | null) => void} onReturn Gets the place that Back or Forward led to. */
  constructor(onReturn) {
    this.push = history.pushState.bind(history);
    // Streamlit adds an entry whenever it clears the query. Only a change of page deserves one.
    history.pushState = (state, title, url) => {
      const { pathname } = new URL(url ?? "", location.href);
      if (pathname !== location.pathname) this.push(state, title, pathname + location.search);
    };
    addEventListener("popstate", (event) => onReturn(event.state?.place ?? null));
  }

  /** @param {Screen} screen */
  show({ route, routes, query, place }) {
    const last = location.pathname.split("/").pop() ?? "";
    // A run of the page that was just left has nothing to say about this one.
    if (route !== (routes.includes(last) ? last : "")) return;
    const known = history.state?.place;
    if (known && JSON.stringify(known) !== JSON.stringify(place)) {
      this.push({ place }, "", `?${query}`);
    } else if (!known || location.search !== `?${query}`) {
      history.replaceState({ place }, "", `?${query}`);
    }
  }
}
