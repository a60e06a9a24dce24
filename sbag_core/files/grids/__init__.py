"""From a file or pasted text to a grid of cells. Nothing here knows what the cells mean."""
