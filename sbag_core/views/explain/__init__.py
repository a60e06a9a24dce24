"""Exact fractions, worked sums, sentences, lessons and exercises."""
