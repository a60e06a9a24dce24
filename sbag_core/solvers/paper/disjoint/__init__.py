"""The solver for customers who each see at most one medium."""
