"""The methods of the paper, one to a file."""
