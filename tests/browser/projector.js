// What is wrong with a screen on a projector. `spared` selects the parts that may be below the fold.
((/** @type {string} */ spared) => {
  /** @type {string[]} */
  const faults = [];
  /** @type {[DOMRect, string][]} */
  const drawn = [];
  /** @param {any} node */
  const visit = (node) => {
    if (node.shadowRoot) visit(node.shadowRoot);
    for (const child of node.childNodes) visit(child);
    const part = node.parentElement;
    if (node.nodeType !== Node.TEXT_NODE || !node.data.trim() || !part) return;
    if (!part.checkVisibility({ visibilityProperty: true, opacityProperty: true })) return;
    const range = document.createRange();
    range.selectNode(node);
    const box = range.getBoundingClientRect(), words = node.data.slice(0, 40);
    if (box.width < 2 || part.closest("title, option, textarea, [aria-hidden=true]")) return;
    // An index and the halves of a fraction are smaller by the rules of typesetting.
    const { a, b } = part.getCTM?.() ?? { a: 1, b: 0 };
    const isSmall = parseFloat(getComputedStyle(part).fontSize) * Math.hypot(a, b) < 15.9;
    if (isSmall && !part.closest("msub, msup, mfrac")) faults.push(`small: ${words}`);
    const host = part.getRootNode().host;
    if (part.closest(spared) || host?.closest(spared)) return;
    if (box.bottom > innerHeight + 1) faults.push(`below: ${words}`);
    const frame = part.closest(".scroller, .name, svg, [data-testid=stTable]");
    const right = Math.min(innerWidth, frame?.getBoundingClientRect().right ?? Infinity);
    if (box.right > right + 2) faults.push(`cut: ${words}`);
    if (!part.closest("svg") || part.closest(".star, .spot")) return;
    const room = 0.2 * box.height;
    for (const [other, their] of drawn) {
      const across = Math.min(box.right, other.right) - Math.max(box.left, other.left);
      const down = Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top);
      if (across > 1 && down > 2 * room) faults.push(`overprinted: ${words} on ${their}`);
    }
    drawn.push([box, words]);
  };
  visit(document.querySelector("[data-testid=stMain]") ?? document.body);
  return faults;
});
