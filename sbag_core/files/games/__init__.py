"""Games as people keep them: payoff tables, tables of targets, and Gambit's files."""
