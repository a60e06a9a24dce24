"""What the follower does: its best response, ties, and media that it never wants."""
