/**
 * What Streamlit hands to a component's default export, on mounting and whenever `data` changes.
 * @template Data
 * @typedef {object} Component
 * @property {Data} data
 * @property {HTMLElement | ShadowRoot} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue Sends a value to Python.
 */

export {};
