"""Exercise sheets and their keys, a sheet for each student, and marking."""
