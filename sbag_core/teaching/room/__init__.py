"""A live game for a class: who has joined, which round is open, and what each has answered."""
