"""HiGHS, and the linear programs over mixes that several callers share."""
