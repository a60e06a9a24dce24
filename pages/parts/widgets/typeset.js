// Shows sums that Python has typeset and escaped. Pointing at a number tells any board on the page.
export default function ({ parentElement, data }) {
  const root = parentElement.querySelector(".typeset");
  root.innerHTML = data.html;
  const point = (edges) => window.dispatchEvent(new CustomEvent("sbag-point", { detail: edges }));
  root.onpointerover = (event) => point(event.target.closest("[data-edges]")?.dataset.edges ?? "");
  root.onpointerleave = (event) => event.pointerType === "touch" || point("");
}
