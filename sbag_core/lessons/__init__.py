"""Guided lessons. The words are fixed; every number in them is computed."""
