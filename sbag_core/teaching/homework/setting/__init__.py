"""A different sheet for each student, and the folder that holds them."""
