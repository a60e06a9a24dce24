"""The best sets for a weighted coverage: branch and bound, its bounds, and the table."""
