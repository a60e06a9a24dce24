"""A change to a market, from the canvas or from a table."""
