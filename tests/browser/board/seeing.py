"""What a person can see of a page without scrolling."""

_SMALL = """(root) => {
  const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT), found = [];
  while (texts.nextNode()) {
    const { parentElement: part, data } = texts.currentNode;
    // An index and the halves of a fraction are smaller by the rules of typesetting.
    if (!data.trim() || !part.checkVisibility() || part.closest("msub, msup, mfrac")) continue;
    if (parseFloat(getComputedStyle(part).fontSize) < 16) found.push(data);
  }
  return found;
}"""
_UNCOVERED = """(part) => {
  const { left, right, top, bottom } = part.getBoundingClientRect();
  const home = part.closest(".surface, .medium") ?? part;
  return [top + 2, bottom - 2].every((y) =>
    home.contains(part.getRootNode().elementFromPoint((left + right) / 2, y)));
}"""
_CUT = """(root) => [...root.querySelectorAll(".scroller, .set .name")]
  .filter((part) => part.scrollWidth > part.clientWidth + 1).map((part) => part.textContent)"""


def small_print(locator):
    """The texts in it that are under 16 px."""
    return locator.evaluate(_SMALL)


def is_uncovered(locator):
    """Whether it is on the screen from its top to its foot, and nothing lies on it."""
    return locator.evaluate(_UNCOVERED)


def cut_off(locator):
    """The tables and the names of sets in it that are wider than their places."""
    return locator.evaluate(_CUT)
