"""The exact solver for any market. docs/exact-solver.md derives it."""
