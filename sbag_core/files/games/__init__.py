"""Payoff tables and tables of targets: what the cells of a game mean."""
