"""What each lesson and level says and asks. A term between asterisks is being defined."""
