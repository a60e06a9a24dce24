"""Lessons and levels on the board. Each is a lesson file, and ours are in content/."""
