"""Lessons and levels on the board. The words are fixed; every number in them is computed."""
