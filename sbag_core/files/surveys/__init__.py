"""Surveys: their questions, several options in one cell, and which answers are edges."""
