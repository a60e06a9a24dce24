"""Marks for one answer and for a class, and the points that go back into a gradebook."""
