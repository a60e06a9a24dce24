/** @import { Component } from "../component.js" */
import { find } from "../../../sbag_core/views/board/web/dom.js";

/**
 * Shows an address, with a button that copies it.
 * @param {Component<{address: string}>} component
 */
export default function ({ parentElement, data }) {
  const box = find(parentElement, "input", HTMLInputElement);
  const button = find(parentElement, "button", HTMLButtonElement);
  box.value = data.address;
  button.textContent = "Copy";
  button.onclick = () => {
    box.focus();
    box.select();
    // Browsers withhold navigator.clipboard from plain http, which is how a room is served.
    button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  };
}
