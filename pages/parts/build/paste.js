// A click on the grid opens a cell's editor, and a paste then lands in that one cell. Python
// spreads such a block over the table, so all that is left to do here is to commit it at once.

export default function () {
  const pasted = ({ target, clipboardData }) => {
    if (!target.matches?.(".gdg-input") || !/[\t\n]/.test(clipboardData.getData("text/plain"))) return;
    target.select();
    const enter = new KeyboardEvent("keydown", { key: "Enter", bubbles: true });
    setTimeout(() => target.dispatchEvent(enter), 50);
  };
  document.addEventListener("paste", pasted, true);
  return () => document.removeEventListener("paste", pasted, true);
}
