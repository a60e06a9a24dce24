"""One list of blocks, and its writers: HTML, LaTeX and Markdown. None of it knows the game."""
