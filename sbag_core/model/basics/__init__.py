"""What everything else is written in: exact numbers, tolerances, errors and words."""
