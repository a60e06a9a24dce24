"""What the app knows about one visitor."""
