/** @import { Component } from "./types.js" */
import { find } from "../../../sbag_core/views/board/web/dom.js";

/**
 * Shows the address `data`, with a button that copies it.
 * @param {Component<string>} component
 */
export default function ({ parentElement, data }) {
  const box = find(parentElement, "input", HTMLInputElement);
  const button = find(parentElement, "button", HTMLButtonElement);
  box.value = data;
  button.textContent = "Copy";
  button.onclick = () => {
    box.focus();
    box.select();
    // Browsers withhold navigator.clipboard from plain http, which is how a room is served.
    button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  };
}
