"""An exercise on paper: its questions, and their worked answers."""
