"""The game in exact fractions: payoff tables, the proof, and undoing rounding."""
