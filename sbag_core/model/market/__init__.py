"""The paper's game: a market of media and customers."""
