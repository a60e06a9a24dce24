"""One algorithm a file, and the registry that lists them."""
