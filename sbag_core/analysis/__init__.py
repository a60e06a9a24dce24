"""Questions about a game or a strategy, answered in numbers."""
