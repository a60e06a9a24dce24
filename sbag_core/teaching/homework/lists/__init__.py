"""Rosters and tables of answers, and who their rows are. They need no homework."""
