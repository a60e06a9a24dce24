// Python spreads a pasted block over the table, if the block arrives whole in one cell. It does when
// a click has opened the cell's editor. A game's grid would cut a block to its own size, so there
// the editor is opened first.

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
  editor.select();
  document.execCommand("insertText", false, text);
  setTimeout(() => pressEnter(editor), 50);
}

/** @param {ClipboardEvent} event */
function pasteBlock(event) {
  const { target } = event;
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!(target instanceof Element) || !/[\t\n]/.test(text)) return;
  const gameGrid = document.activeElement?.closest('[class*="st-key-cells-"] canvas');
  if (!gameGrid && !target.matches(".gdg-input")) return;
  event.preventDefault();
  event.stopPropagation();
  if (gameGrid) pressEnter(gameGrid);
  typeIntoEditor(text);
}

export default function () {
  document.addEventListener("paste", pasteBlock, true);
  return () => document.removeEventListener("paste", pasteBlock, true);
}
