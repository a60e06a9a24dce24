"""The best commitment against a noisy follower, which docs/noisy.md derives."""
