"""Whole documents on a solution or a study, and what a notebook displays."""
