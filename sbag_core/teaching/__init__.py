"""How is it taught? Lessons, levels, exercises and homework."""
