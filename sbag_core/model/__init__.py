"""The game itself: markets, strategies, payoffs and the best response."""
