/** @import { Component } from "../component.js" */

let delivered = "";

/**
 * Presses the hidden download button with that key, once, as soon as Streamlit has drawn it.
 * @param {Component<{key: string}>} component
 */
export default function ({ data: { key } }) {
  const waiting = setInterval(() => {
    const button = document.querySelector(`.st-key-${key} button:enabled`);
    if (!(button instanceof HTMLElement)) return;
    clearInterval(waiting);
    if (delivered !== key) button.click();
    delivered = key;
  }, 20);
  return () => clearInterval(waiting);
}
