"""From a grid of cells to a draft, by the rules in docs/formats.md."""
