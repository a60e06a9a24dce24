/** @import { Component } from "../component.js" */
import { edgesPointedAt, find } from "../../../sbag_core/views/board/web/dom.js";

/**
 * Shows sums that Python has typeset and escaped. Pointing at a number tells any board on the page.
 * @param {Component<{html: string}>} component
 */
export default function ({ parentElement, data }) {
  const root = find(parentElement, ".typeset", HTMLElement);
  root.innerHTML = data.html;
  root.onpointerover = (event) => point(edgesPointedAt(event));
  root.onpointerleave = (event) => {
    if (event.pointerType !== "touch") point("");
  };
}

/** @param {string} edges */
function point(edges) {
  dispatchEvent(new CustomEvent("sbag-point", { detail: edges }));
}
