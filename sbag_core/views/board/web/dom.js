// Making HTML and SVG elements. Names only ever go in as text.

/** @typedef {Record<string, string | number | boolean>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * Adds an HTML element to `parent`, and returns it.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 */
export function html(parent, tag, className = "", words = "") {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.textContent = words;
  return parent.appendChild(element);
}

/**
 * Adds an SVG element to `parent`, and returns it.
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @param {Attributes} attributes
 */
export function shape(parent, tag, attributes, words = "") {
  const element = set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  element.textContent = words;
  return parent.appendChild(element);
}

/**
 * Adds a button to `parent`, and returns it.
 * @param {Element} parent
 * @param {string} words
 * @param {(event: MouseEvent) => void} action
 */
export function button(parent, words, action) {
  const element = html(parent, "button", "", words);
  element.type = "button";
  element.onclick = action;
  return element;
}

/**
 * Lets any element act as a button, for the pointer, the keyboard and screen readers.
 * @param {HTMLElement | SVGElement} element
 * @param {string} name
 * @param {() => void} action
 */
export function makeButton(element, name, action) {
  set(element, { tabindex: 0, role: "button", "aria-label": name });
  element.onclick = action;
  element.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    action();
  };
}

/**
 * Sets an element's text, unless it has that already: writing it again would cost a layout.
 * @param {Element} element
 * @param {string} words
 */
export function write(element, words) {
  if (element.textContent !== words) element.textContent = words;
}

/**
 * The element that `selector` names in our own markup. It is an error if there is none.
 * @template {Element} E
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => E} kind
 */
export function find(parent, selector, kind) {
  const element = parent.querySelector(selector);
  if (element instanceof kind) return element;
  throw new Error(`The page has no ${selector}.`);
}

/**
 * The edges behind the typeset number that the pointer is on, such as "0:1 2:1".
 * @param {Event} event
 */
export function edgesPointedAt({ target }) {
  const number = target instanceof Element ? target.closest("[data-edges]") : null;
  return number?.getAttribute("data-edges") ?? "";
}

export const prefersReducedMotion = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
