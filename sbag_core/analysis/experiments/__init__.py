"""Generators, comparisons, sweeps and the paper's Table 1."""
