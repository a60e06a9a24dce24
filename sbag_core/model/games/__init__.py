"""Games that are given by their payoffs: tables and security games."""
