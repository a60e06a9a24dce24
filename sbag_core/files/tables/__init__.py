"""What the cells of a table mean: its header, and the market in its columns."""
