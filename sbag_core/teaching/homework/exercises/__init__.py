"""One exercise, and where its game comes from: a built-in kind, or a variation on a game."""
