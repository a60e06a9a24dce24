// A click on the grid opens a cell's editor, and a paste then lands in that one cell. Python
// spreads such a block over the table, so all that is left to do here is to commit it at once.

/** @param {ClipboardEvent} event */
function commitBlock({ target, clipboardData }) {
  if (!(target instanceof HTMLTextAreaElement) || !target.matches(".gdg-input")) return;
  if (!/[\t\n]/.test(clipboardData?.getData("text/plain") ?? "")) return;
  target.select();
  const enter = new KeyboardEvent("keydown", { key: "Enter", bubbles: true });
  setTimeout(() => target.dispatchEvent(enter), 50);
}

export default function () {
  document.addEventListener("paste", commitBlock, true);
  return () => document.removeEventListener("paste", commitBlock, true);
}
