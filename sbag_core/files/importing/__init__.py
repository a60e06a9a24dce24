"""From any file to a draft, and from a draft to a market."""
