"""The robust commitment: the best worst value against a follower who errs by up to a slack."""
