"""What a table is: each reading is weighed, and taken only if it accounts for the file."""
