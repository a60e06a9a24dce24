"""Solving table games and security games. Floats only guide the search: results are exact."""
