// Python spreads a pasted block over the table, if the block arrives whole in one cell. So the
// cell's editor is opened, unless a click has done that. The grid's own paste would cut a block to
// its size, and needs the clipboard API, which browsers withhold from plain http.

/** @param {EventTarget} target */
function pressEnter(target) {
  target.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
}

/**
 * Types the text into the cell's editor, once that is open.
 * @param {string} text
 */
function typeIntoEditor(text, triesLeft = 100) {
  const editor = document.querySelector("textarea.gdg-input");
  if (!(editor instanceof HTMLTextAreaElement)) {
    if (triesLeft) setTimeout(() => typeIntoEditor(text, triesLeft - 1), 50);
    return;
  }
  editor.focus();
  editor.setRangeText(text, 0, editor.value.length);
  editor.dispatchEvent(new Event("input", { bubbles: true }));
  setTimeout(() => pressEnter(editor), 50);
}

/** @param {ClipboardEvent} event */
function pasteBlock(event) {
  const { target } = event;
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!(target instanceof Element) || !/[\t\n]/.test(text)) return;
  const grid = document.activeElement?.closest('[class*="st-key-cells-"] canvas');
  if (!grid && !target.matches(".gdg-input")) return;
  event.preventDefault();
  event.stopPropagation();
  if (grid) pressEnter(grid);
  typeIntoEditor(text);
}

export default function () {
  document.addEventListener("paste", pasteBlock, true);
  return () => document.removeEventListener("paste", pasteBlock, true);
}
