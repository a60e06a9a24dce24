"""What the follower does. `best_response` has the rule, and `responder` applies it to a market."""
